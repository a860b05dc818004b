// What release 0.3 added for a program to use. Add to it; never take from it.

#include "Ifpack2RSAI_Factory.hpp"
#include "Ifpack2RSAI_NodeCoordinates.hpp"
#include "Ifpack2_FRSAI.hpp"
#include "support/dense_problems.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

TEST(Release03, FrsaiAndItsNamesStillWork) {
  using Row = Tpetra::RowMatrix<double>;
  static_assert(std::is_base_of_v<PreconditionerBase<Row>, Ifpack2::FRSAI<Row>>);
  EXPECT_STREQ(factoryNames.at(4), "FRSAI");
  EXPECT_STREQ(factoredName, "FRSAI");
  EXPECT_TRUE(isFactoredName("fRsai") && !isFactoredName("RSAI") && !methodNamed("FRSAI"));
  EXPECT_EQ(inCapitals("Ifpack2rsai::"), factoryQualifier);
  EXPECT_EQ(factoryNameOf("Ifpack2RSAI::spai"), "SPAI");
  EXPECT_EQ(factoryNameOf("Ifpack2RSAI::ILUT"), "");

  const RCP<const Crs> A = matrixOf(grid(8, 4), evenMap(64));
  EXPECT_EQ(Ifpack2::FRSAI<Row>(A).getMatrix().get(), A.get());
  for (const auto& made : {createIfOurs("frsai", A), create("Ifpack2RSAI::FRSAI", A)}) {
    auto& M = dynamic_cast<Ifpack2::FRSAI<Row>&>(*made);
    M.setParameters(validFactoredParameters());
    M.compute();
    const RCP<const Crs> factor = M.getFactor();
    const Entries G = entriesOf(*factor);
    for (const auto& entry : G) EXPECT_GE(entry.first.first, entry.first.second);
    EXPECT_LT(distance(columnsOf(M, 64), product(transposeOf(G), G)), 1e-12);
  }
}

TEST(Release03, KeysAndTheirWordsAreStillTaken) {
  const auto A = matrixOf(grid(14, 4), evenMap(196));
  const std::map<std::string, std::vector<std::string>> keys = {
      {"mlrsai: symmetric", {"auto", "on", "off"}},
      {"mlrsai: trials", {"on", "off"}},
      {"mlrsai: direct", {"auto", "off"}},
      {"number of equations", {"0", "1"}}};
  for (const auto& [key, words] : keys) {
    EXPECT_TRUE(validMultilevelParameters().isParameter(key)) << key;
    for (const std::string& word : words)
      EXPECT_LT(iterationsWith(*multilevel(A, {{key, word}}), *A), 25) << key << " = " << word;
  }

  const Options ofFrsai = {
      {"epsilon", "0.01"}, {"c", "2"}, {"lmax", "7"}, {"max column entries", "5"}};
  for (const auto& option : ofFrsai)
    EXPECT_TRUE(validFactoredParameters().isParameter("frsai: " + option.first)) << option.first;
  const Statistics s = computed(A, ofFrsai, "FRSAI")->getStatistics();
  const Statistics::UsedSettings& used = s.used;
  EXPECT_EQ(std::tuple(used.epsilon, used.c, used.lmax, s.longestColumn),
            std::tuple(0.01, 2, 7, 5));
}

TEST(Release03, TheKeyForSymmetryStillChoosesTheCycle) {
  const auto isSymmetric = [](double wind, const char* word) {
    const auto A = matrixOf(grid(14, 4, wind), evenMap(196));
    return multilevel(A, {{"mlrsai: symmetric", word}})->getStatistics().structure.symmetric;
  };
  EXPECT_TRUE(isSymmetric(0, "auto") && isSymmetric(0, "on"));
  EXPECT_FALSE(isSymmetric(0, "off") || isSymmetric(1, "auto"));
  EXPECT_THAT([&] { isSymmetric(1, "on"); }, throwsWith("symmetric"));
}

struct Release03Hints : ::testing::Test {
  using List = Teuchos::ParameterList;
  static constexpr int side = 12, nodes = side * side, n = 2 * nodes;

  /// Row i has row i / repeats of X.
  static RCP<const Vectors> vectorsOf(const Matrix& X, const RCP<const Map>& map, int repeats = 1) {
    const auto vectors = rcp(new Vectors(map, X.columns()));
    for (GO i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) {
      for (int m = 0; m < X.columns(); ++m)
        vectors->replaceGlobalValue(i, m, X(static_cast<int>(i) / repeats, m).real());
    }
    return vectors;
  }

  Statistics::Structure structureWith(const List& list) const {
    Mlrsai M(A);
    M.setParameters(list);
    M.compute();
    return M.getStatistics().structure;
  }

  const RCP<const Map> nodeMap = evenMap(nodes);
  const RCP<const Map> rowMap = rcp(new Map(n, 2 * compat::localSize(*nodeMap), 0, world()));
  const RCP<const Crs> A = matrixOf(
      entriesOf(floatingTruss(side) + Matrix::diagonal(n, [](int i) { return i < 4 ? 1 : 0; })),
      rowMap);
  const RCP<const Vectors> places = vectorsOf(trussPlaces(side), nodeMap);
};

TEST_F(Release03Hints, AreStillTakenUnderUserDataAndAtTheTopLevel) {
  using ::testing::IsSupersetOf;
  const auto fields = rcp(new Tpetra::Vector<Map::local_ordinal_type>(rowMap));
  const std::map<std::string, List> hints = {
      {"coordinates", List().set("Coordinates", places)},
      {"null space", List().set("Nullspace", vectorsOf(trussModes(side), rowMap))},
      {"fields", List().set("BlockNumber", fields)}};
  for (const auto& [name, hint] : hints) {
    for (List list : {hint, List().set("user data", hint)}) {
      EXPECT_THAT(structureWith(list.set("number of equations", 2)).given,
                  IsSupersetOf({std::string("block size"), name}));
    }
  }
  const List ofIfpack2 =
      List().set("partitioner: coordinates", places).set("partitioner: PDE equations", 2);
  EXPECT_THAT(structureWith(ofIfpack2).given, IsSupersetOf({"block size", "coordinates"}));
}

TEST_F(Release03Hints, OfCoordinatesStillGoThroughTheFactoryWithARowForEachUnknown) {
  const RCP<const Vectors> repeated = vectorsOf(trussPlaces(side), rowMap, 2);
  EXPECT_EQ(std::pair(rowsOfANode(*repeated), rowsOfANode(*places)), std::pair(2, 1));
  EXPECT_EQ(coordinatesOfNodes(repeated)->getGlobalLength(), nodes);
  EXPECT_EQ(coordinatesOfNodes(places).get(), places.get());

  const auto M = createIfOurs("MLRSAI", A, repeated);
  M->compute();
  const Statistics::Structure& s = dynamic_cast<Mlrsai&>(*M).getStatistics().structure;
  EXPECT_EQ(std::tuple(s.symmetric, s.blockSize, s.nearNullVectors, s.constraintRows),
            std::tuple(true, 2, 3, 0));
}

TEST(Release03, StatisticsStillHaveTheirFields) {
  const Statistics s = multilevel(matrixOf(grid(14, 4), evenMap(196)))->getStatistics();
  EXPECT_THAT(s.structure.given, ::testing::IsEmpty());
  EXPECT_THAT(s.structure.found, ::testing::Contains("symmetry"));
  EXPECT_GT(s.levels.at(0).entriesRead, s.levels.at(0).nnzA);

  const auto flow = multilevel(matrixOf(entriesOf(stokes(12)), evenMap(432)));
  EXPECT_EQ(flow->getStatistics().structure.constraintRows, 144);
}

}  // namespace Ifpack2RSAI::testing
