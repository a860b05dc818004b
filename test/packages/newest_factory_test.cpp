// The hook, against an imitation of a Trilinos that we cannot have: its factory takes coordinates
// too, and is built for long double.

#include <TpetraCore_ETIHelperMacros.h>
#include <dlfcn.h>
#include <Ifpack2_Preconditioner.hpp>

#include "support/systems.hpp"

#undef TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR
#define TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(MACRO)                 \
  MACRO(double, int, Ifpack2RSAI::testing::GO, Tpetra::Map<>::node_type) \
  MACRO(long double, int, Ifpack2RSAI::testing::GO, Tpetra::Map<>::node_type)

#define IFPACK2_DETAILS_FACTORY_DECL_HPP
namespace Ifpack2::Details {
template <class SC, class LO, class GO, class NT>
struct Factory {
  using row_matrix_type = Tpetra::RowMatrix<SC, LO, GO, NT>;
  using prec_type = Preconditioner<SC, LO, GO, NT>;
  using coord_type = Tpetra::MultiVector<SC, LO, GO, NT>;
  using Matrix = const Teuchos::RCP<const row_matrix_type>&;

  Teuchos::RCP<prec_type> create(const std::string&, Matrix);
  Teuchos::RCP<prec_type> create(const std::string&, Matrix, int);
  Teuchos::RCP<prec_type> create(const std::string&, Matrix, const Teuchos::RCP<const coord_type>&);
  std::vector<std::string> getSupportedNames() const;
  bool isSupported(const std::string&);
};
}  // namespace Ifpack2::Details

#include "../../packages/ifpack2/hook.cpp"

namespace Ifpack2RSAI::testing {

template <class Scalar>
using FactoryFor = Ifpack2::Details::Factory<Scalar, int, GO, Map::node_type>;

TEST(NewestFactory, AnswersOurNamesWhenGivenCoordinates) {
  const auto M = FactoryFor<double>().create("PSAI", Teuchos::null, RCP<const Vectors>());
  EXPECT_THAT(M->description(), ::testing::HasSubstr("Ifpack2::PSAI"));
}

// This Ifpack2 lacks the function, so the hook says which symbol it sought. Its own has that name.
TEST(NewestFactory, PassesOtherNamesWithCoordinatesOnToTheRightSymbol) {
  try {
    const auto M = FactoryFor<double>().create("ILUT", Teuchos::null, RCP<const Vectors>());
    EXPECT_THAT(M->description(), ::testing::HasSubstr("ILUT"));
  } catch (const std::logic_error& error) {
    std::string symbol = error.what();
    symbol.erase(0, symbol.find("_ZN"));
    symbol.erase(symbol.find('.'));
    EXPECT_THAT(symbol, ::testing::HasSubstr("MultiVector"));
    EXPECT_NE(dlsym(RTLD_DEFAULT, symbol.c_str()), nullptr) << symbol;
  }
}

TEST(NewestFactory, NamesAScalarTypeThatWeDoNotSupport) {
  EXPECT_THAT([] { FactoryFor<long double>().create("spai", Teuchos::null); },
              throwsWith("Ifpack2::SPAI", "scalar type long double"));
}

}  // namespace Ifpack2RSAI::testing
