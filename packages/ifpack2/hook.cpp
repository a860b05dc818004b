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

// Linking us must not change what a name of Ifpack2's own gives, as its "SPAI" if it comes to have
// one.
bool ifpack2Has(const std::string& name) {
  using Factory = Ifpack2::Details::OneLevelFactory<Tpetra::RowMatrix<>>;
  static const auto isSupported =
      Ifpack2RSAI::originalMember<bool, const Factory, const std::string&>("isSupported");
  const Factory factory{};
  return isSupported(&factory, name);
}

template <class Matrix, class... More>
auto createOurs(const std::string& name, const Matrix& A, const More&...) {
  return Ifpack2RSAI::createIfOurs(name, A);
}

// Of all third arguments, only coordinates mean something to us.
template <class Matrix, class... Types>
auto createOurs(const std::string& name, const Matrix& A,
                const Teuchos::RCP<const Tpetra::MultiVector<Types...>>& coordinates) {
  return Ifpack2RSAI::createIfOurs(name, A, coordinates);
}

// `More` is the type of a third argument, exactly as Ifpack2 declares it.
template <class... More, class Factory, class Matrix>
auto createAny(Factory* factory, const std::string& name, const Matrix& A, More... more) {
  using Result = Teuchos::RCP<typename Factory::prec_type>;
  if (!ifpack2Has(name)) {
    if (Result ours = createOurs(name, A, more...); !ours.is_null()) return ours;
  }
  static const auto original =
      Ifpack2RSAI::originalMember<Result, Factory, const std::string&, const Matrix&, More...>(
          "create");
  return original(factory, name, A, more...);
}

template <class Factory>
bool supportsAny(Factory* factory, const std::string& name) {
  if (!Ifpack2RSAI::factoryNameOf(name).empty()) return true;
  static const auto original =
      Ifpack2RSAI::originalMember<bool, Factory, const std::string&>("isSupported");
  return original(factory, name);
}

template <class Factory>
std::vector<std::string> allNames(const Factory* factory) {
  using Names = std::vector<std::string>;
  Names names = Ifpack2RSAI::originalMember<Names, const Factory>("getSupportedNames")(factory);
  for (const std::string name : Ifpack2RSAI::factoryNames) {
    names.push_back(ifpack2Has(name) ? std::string(Ifpack2RSAI::factoryQualifier) + name : name);
  }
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

// Likewise for the create() that takes an overlap, and for the one that takes coordinates.
template <class Factory>
using Coordinates = Teuchos::RCP<const typename Ifpack2RSAI::compat::CoordinatesOf<Factory>::type>;
template <class Factory>
struct UnusedCreator : Factory {
  Teuchos::RCP<typename Factory::prec_type> create(
      const std::string&, const Teuchos::RCP<const typename Factory::row_matrix_type>&,
      const Coordinates<Factory>&);
  Teuchos::RCP<typename Factory::prec_type> create(
      const std::string&, const Teuchos::RCP<const typename Factory::row_matrix_type>&, int);
};
template <class Factory>
using CreatorWithOverlap = std::conditional_t<Ifpack2RSAI::compat::takesAnOverlap<Factory>, Factory,
                                              UnusedCreator<Factory>>;
template <class Factory>
using CreatorWithCoordinates = std::conditional_t<
    std::is_same_v<Coordinates<Factory>, Teuchos::RCP<const Ifpack2RSAI::compat::NoCoordinates>>,
    UnusedCreator<Factory>, Factory>;

// Factory is what other packages call. It leaves all but Schwarz to OneLevelFactory, which we
// replace too, for a copy of Factory that a compiler has inlined.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define REPLACE(SC, LO, GO, NT)                                                                 \
  template <>                                                                                   \
  auto Factory<SC, LO, GO, NT>::create(const std::string& name,                                 \
                                       const Teuchos::RCP<const row_matrix_type>& A)            \
      ->Teuchos::RCP<prec_type> {                                                               \
    return createAny(this, name, A);                                                            \
  }                                                                                             \
  template <>                                                                                   \
  auto CreatorWithOverlap<Factory<SC, LO, GO, NT>>::create(                                     \
      const std::string& name, const Teuchos::RCP<const Tpetra::RowMatrix<SC, LO, GO, NT>>& A,  \
      const int overlap)                                                                        \
      ->Teuchos::RCP<Preconditioner<SC, LO, GO, NT>> {                                          \
    return createAny<int>(this, name, A, overlap);                                              \
  }                                                                                             \
  template <>                                                                                   \
  auto CreatorWithCoordinates<Factory<SC, LO, GO, NT>>::create(                                 \
      const std::string& name, const Teuchos::RCP<const Tpetra::RowMatrix<SC, LO, GO, NT>>& A,  \
      const Coordinates<Factory<SC, LO, GO, NT>>& coordinates)                                  \
      ->Teuchos::RCP<Preconditioner<SC, LO, GO, NT>> {                                          \
    return createAny<decltype(coordinates)>(this, name, A, coordinates);                        \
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
