// Ifpack2 has no way to register a preconditioner, so this file defines the factory's functions a
// second time. They answer our names, and pass every other on to Ifpack2's own code.
//
// The file is linked into the user's program itself, where a definition wins over those of shared
// libraries, in whatever order they come, and over instantiations in the program's other files.

#include <TpetraCore_ETIHelperMacros.h>
#include <Ifpack2_Details_OneLevelFactory_decl.hpp>
#include <Ifpack2_Parameters.hpp>

#include "../stratimikos/valid_parameters.hpp"
#include "Ifpack2RSAI_Factory.hpp"
#include "originals.hpp"
#include "tpetra/trilinos_compat.hpp"

// The linker is told to find this, which draws the file out of its archive. It is hidden so that a
// copy in some shared library cannot stand in.
extern "C" __attribute__((visibility("hidden"))) void ifpack2rsai_hook() {}

// Without explicit instantiation, Ifpack2's library has no factory to pass other names to.
#ifdef HAVE_IFPACK2_EXPLICIT_INSTANTIATION

namespace {

template <class Factory, class Matrix, class... Overlap>
auto createAny(Factory* factory, const std::string& name, const Matrix& A, Overlap... overlap) {
  using Result = Teuchos::RCP<typename Factory::prec_type>;
  if (const auto method = Ifpack2RSAI::methodNamed(name)) {
    return Result(Ifpack2RSAI::create(*method, A));
  }
  static const auto original =
      Ifpack2RSAI::originalMember<Result, Factory, const std::string&, const Matrix&, Overlap...>(
          "create");
  return original(factory, name, A, overlap...);
}

template <class Factory>
bool supportsAny(Factory* factory, const std::string& name) {
  if (Ifpack2RSAI::methodNamed(name)) return true;
  static const auto original =
      Ifpack2RSAI::originalMember<bool, Factory, const std::string&>("isSupported");
  return original(factory, name);
}

template <class Factory>
std::vector<std::string> allNames(const Factory* factory) {
  using Names = std::vector<std::string>;
  Names names = Ifpack2RSAI::originalMember<Names, const Factory>("getSupportedNames")(factory);
  for (const auto method : Ifpack2RSAI::methods) names.push_back(Ifpack2RSAI::nameOf(method));
  return names;
}

}  // namespace

TPETRA_ETI_MANGLING_TYPEDEFS()

namespace Ifpack2::Details {

// Takes our getSupportedNames() where the factory has none to replace.
template <class Factory>
struct UnusedNameList {
  std::vector<std::string> getSupportedNames() const;
};
template <class Factory>
using NameList = std::conditional_t<Ifpack2RSAI::compat::listsItsNames<Factory>, Factory,
                                    UnusedNameList<Factory>>;

// Factory is what other packages call. It leaves all but Schwarz to OneLevelFactory, which we
// replace too, for a copy of Factory that a compiler has inlined and for its newer overloads.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define REPLACE(SC, LO, GO, NT)                                                                 \
  template <>                                                                                   \
  auto Factory<SC, LO, GO, NT>::create(const std::string& name,                                 \
                                       const Teuchos::RCP<const row_matrix_type>& A)            \
      ->Teuchos::RCP<prec_type> {                                                               \
    return createAny(this, name, A);                                                            \
  }                                                                                             \
  template <>                                                                                   \
  auto Factory<SC, LO, GO, NT>::create(                                                         \
      const std::string& name, const Teuchos::RCP<const row_matrix_type>& A, const int overlap) \
      ->Teuchos::RCP<prec_type> {                                                               \
    return createAny(this, name, A, overlap);                                                   \
  }                                                                                             \
  template <>                                                                                   \
  bool Factory<SC, LO, GO, NT>::isSupported(const std::string& name) {                          \
    return supportsAny(this, name);                                                             \
  }                                                                                             \
  template <>                                                                                   \
  std::vector<std::string> NameList<Factory<SC, LO, GO, NT>>::getSupportedNames() const {       \
    return allNames(this);                                                                      \
  }                                                                                             \
  template <>                                                                                   \
  auto OneLevelFactory<Tpetra::RowMatrix<SC, LO, GO, NT>>::create(                              \
      const std::string& name, const Teuchos::RCP<const row_matrix_type>& A)                    \
      const->Teuchos::RCP<prec_type> {                                                          \
    return createAny(this, name, A);                                                            \
  }                                                                                             \
  template <>                                                                                   \
  bool OneLevelFactory<Tpetra::RowMatrix<SC, LO, GO, NT>>::isSupported(const std::string& name) \
      const {                                                                                   \
    return supportsAny(this, name);                                                             \
  }
// NOLINTEND(bugprone-macro-parentheses)

TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(REPLACE)

}  // namespace Ifpack2::Details

void Ifpack2::getValidParameters(Teuchos::ParameterList& params) {
  static const auto original = reinterpret_cast<void (*)(Teuchos::ParameterList&)>(
      Ifpack2RSAI::originalSymbol("_ZN7Ifpack218getValidParametersERN7Teuchos13ParameterListE"));
  original(params);
  Ifpack2RSAI::addValidParameters(params);
}

#endif
