// Ifpack2 has no way to register a preconditioner. Its factory is instantiated as weak symbols,
// though, so a library that is linked before it can supply them. Ours answer our names and pass
// every other on to Ifpack2's own code.

#include <dlfcn.h>

#include <TpetraCore_ETIHelperMacros.h>
#include <Ifpack2_Details_Factory_decl.hpp>

#include <stdexcept>

#include "Ifpack2_PSAI.hpp"
#include "Ifpack2_RSAI.hpp"
#include "Ifpack2_SPAI.hpp"

namespace {

template <class RowMatrix>
Teuchos::RCP<Ifpack2::SparseApproximateInverse<RowMatrix>> createOurs(
    Ifpack2RSAI::Method method, const Teuchos::RCP<const RowMatrix>& A) {
  if (method == Ifpack2RSAI::Method::spai) return Teuchos::rcp(new Ifpack2::SPAI<RowMatrix>(A));
  if (method == Ifpack2RSAI::Method::psai) return Teuchos::rcp(new Ifpack2::PSAI<RowMatrix>(A));
  return Teuchos::rcp(new Ifpack2::RSAI<RowMatrix>(A));
}

// The next definition, in the loader's order, of the function that calls this one.
template <class Function>
__attribute__((noinline)) Function* nextDefinitionOfCaller() {
  Dl_info caller{};
  void* next = nullptr;
  if (dladdr(__builtin_return_address(0), &caller) != 0 && caller.dli_sname != nullptr) {
    next = dlsym(RTLD_NEXT, caller.dli_sname);
  }
  if (next == nullptr) throw std::logic_error("Ifpack2RSAI: Ifpack2's own factory was not found.");
  return reinterpret_cast<Function*>(next);
}

}  // namespace

TPETRA_ETI_MANGLING_TYPEDEFS()

#define FACTORY(SC, LO, GO, NT) Ifpack2::Details::Factory<SC, LO, GO, NT>
#define SPECIALISE(SC, LO, GO, NT)                                                              \
  template <>                                                                                   \
  auto FACTORY(SC, LO, GO, NT)::create(const std::string& name,                                 \
                                       const Teuchos::RCP<const row_matrix_type>& A)            \
      ->Teuchos::RCP<prec_type> {                                                               \
    if (const auto method = Ifpack2RSAI::methodNamed(name)) return createOurs(*method, A);      \
    using Next = Teuchos::RCP<prec_type>(Factory*, decltype(name), decltype(A));                \
    return nextDefinitionOfCaller<Next>()(this, name, A);                                       \
  }                                                                                             \
  template <>                                                                                   \
  auto FACTORY(SC, LO, GO, NT)::create(                                                         \
      const std::string& name, const Teuchos::RCP<const row_matrix_type>& A, const int overlap) \
      ->Teuchos::RCP<prec_type> {                                                               \
    if (const auto method = Ifpack2RSAI::methodNamed(name)) return createOurs(*method, A);      \
    using Next = Teuchos::RCP<prec_type>(Factory*, decltype(name), decltype(A), int);           \
    return nextDefinitionOfCaller<Next>()(this, name, A, overlap);                              \
  }                                                                                             \
  template <>                                                                                   \
  bool FACTORY(SC, LO, GO, NT)::isSupported(const std::string& name) {                          \
    if (Ifpack2RSAI::methodNamed(name)) return true;                                            \
    return nextDefinitionOfCaller<bool(Factory*, decltype(name))>()(this, name);                \
  }

TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(SPECIALISE)
