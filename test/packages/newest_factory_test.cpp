// The hook, against an imitation of a Trilinos that we cannot have: its factory takes coordinates
// and no overlap, and is built for long double.

#include <TpetraCore_ETIHelperMacros.h>
#include <dlfcn.h>
#include <Ifpack2_Preconditioner.hpp>

#undef TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR
#define TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(MACRO)                           \
  MACRO(double, int, Tpetra::Map<>::global_ordinal_type, Tpetra::Map<>::node_type) \
  MACRO(long double, int, Tpetra::Map<>::global_ordinal_type, Tpetra::Map<>::node_type)

#define IFPACK2_DETAILS_FACTORY_DECL_HPP
namespace Ifpack2::Details {
template <class SC, class LO, class GO, class NT>
struct Factory {
  using row_matrix_type = Tpetra::RowMatrix<SC, LO, GO, NT>;
  using prec_type = Preconditioner<SC, LO, GO, NT>;
  using coord_type = Tpetra::MultiVector<SC, LO, GO, NT>;
  using Matrix = const Teuchos::RCP<const row_matrix_type>&;

  Teuchos::RCP<prec_type> create(const std::string&, Matrix);
  Teuchos::RCP<prec_type> create(const std::string&, Matrix, const Teuchos::RCP<const coord_type>&);
  std::vector<std::string> getSupportedNames() const;
  bool isSupported(const std::string&);
};
}  // namespace Ifpack2::Details

#include "../../packages/ifpack2/hook.cpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

template <class Scalar>
using FactoryFor = Ifpack2::Details::Factory<Scalar, int, GO, Map::node_type>;

TEST(NewestFactory, AnswersOurNamesWhenGivenCoordinates) {
  const auto M = FactoryFor<double>().create("PSAI", Teuchos::null, RCP<const Vectors>());
  EXPECT_THAT(M->description(), ::testing::HasSubstr("Ifpack2::PSAI"));
}

// The structure that MLRSAI reports for two fields on a line of nodes, given each node's
// coordinates so many times. The last of several ranks has no rows.
Statistics::Structure structureWithCoordinates(GO repeats) {
  const int ranks = std::max(world()->getSize() - 1, 1);
  const GO own = world()->getRank() < ranks ? 100 : 0, nodes = GO{100} * ranks;
  const auto mapWith = [&](GO rowsOfANode) {
    return rcp(new Map(rowsOfANode * nodes, rowsOfANode * own, 0, world()));
  };
  Entries entries;
  for (const auto& [at, value] : tridiagonal(nodes, -1, 2, -1)) {
    for (GO k = 0; k < 2; ++k) entries[{2 * at.first + k, 2 * at.second + k}] = value;
  }
  const auto X = rcp(new Vectors(mapWith(repeats), 2));
  for (int i = 0; i < repeats * own; ++i) {
    const GO node = X->getMap()->getGlobalElement(i) / repeats;
    X->replaceLocalValue(i, 1, static_cast<double>(node));
  }
  const auto M = FactoryFor<double>().create("MLRSAI", matrixOf(entries, mapWith(2)), X);
  M->setParameters(Teuchos::ParameterList().set("number of equations", 2));
  M->compute();
  return Teuchos::rcp_dynamic_cast<Mlrsai>(M, true)->getStatistics().structure;
}

TEST(NewestFactory, PassesCoordinatesOfNodesOrOfUnknownsOnToMlrsai) {
  for (const GO repeats : {1, 2}) {
    const Statistics::Structure structure = structureWithCoordinates(repeats);
    EXPECT_THAT(structure.given, ::testing::Contains("coordinates")) << repeats;
    EXPECT_EQ(structure.blockSize, 2) << repeats;
  }
}

TEST(NodeCoordinates, KeepOneRowOfEachNode) {
  const auto X = rcp(new Vectors(rcp(new Map(GO{6} * world()->getSize(), 6, 0, world())), 1));
  for (int i = 0; i < 6; ++i) X->replaceLocalValue(i, 0, i < 3 ? 5 : 7);
  const auto nodes = coordinatesOfNodes(X.getConst());
  ASSERT_EQ(nodes->getLocalLength(), 2U);
  EXPECT_EQ(nodes->getData(0)[0], 5);
  EXPECT_EQ(nodes->getData(0)[1], 7);
  // Where one rank has other nodes than the rest, nothing is taken for a node.
  if (world()->getRank() == 0) X->replaceLocalValue(0, 0, 9);
  EXPECT_EQ(coordinatesOfNodes(X.getConst()).get(), X.get());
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

// As a map of Trilinos 17.1 that was made without a reduction.
struct LazyMap {
  bool haveGlobalConstants() const { return computations > 0; }
  void computeGlobalConstants() { ++computations; }
  int computations = 0;
};

TEST(NewestMap, GetsItsGlobalConstantsOnce) {
  LazyMap map;
  compat::completeGlobalConstants(map);
  compat::completeGlobalConstants(map);
  EXPECT_EQ(map.computations, 1);
}

TEST(NewestFactory, NamesAScalarTypeThatWeDoNotSupport) {
  EXPECT_THAT([] { FactoryFor<long double>().create("spai", Teuchos::null); },
              throwsWith("Ifpack2::SPAI", "scalar type long double"));
}

}  // namespace Ifpack2RSAI::testing
