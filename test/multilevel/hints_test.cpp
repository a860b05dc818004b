#include "support/dense_problems.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

using ::testing::ElementsAre;

/// A truss that is held at one corner, so that its rotation is nearly free.
struct TheHints : ::testing::Test {
  using List = Teuchos::ParameterList;
  using Labels = Tpetra::Vector<int>;
  static constexpr int side = 12, nodes = side * side, n = 2 * nodes;

  static RCP<Vectors> vectorsOf(const Matrix& X, const RCP<const Map>& map) {
    auto vectors = rcp(new Vectors(map, X.columns()));
    for (int i = 0; i < X.rows(); ++i) {
      for (int m = 0; m < X.columns() && map->isNodeGlobalElement(i); ++m)
        vectors->replaceGlobalValue(i, m, X(i, m).real());
    }
    return vectors;
  }

  RCP<Labels> labelsOf(const std::function<int(GO)>& label) const {
    auto labels = rcp(new Labels(rowMap));
    for (GO i = rowMap->getMinGlobalIndex(); i <= rowMap->getMaxGlobalIndex(); ++i)
      labels->replaceGlobalValue(i, label(i));
    return labels;
  }

  template <class Value>
  static List userData(const char* name, const Value& value) {
    List list;
    list.set("number of equations", 2).sublist("user data").set(name, value);
    return list;
  }

  static RCP<Preconditioner> with(List list, const RCP<const Tpetra::RowMatrix<double>>& matrix,
                                  const char* method = "MLRSAI") {
    auto M = created(method, matrix);
    M->setParameters(list.set("mlrsai: coarse size", 20));
    M->compute();
    return M;
  }

  Entries imageOf(const Preconditioner& M) const {
    Vectors Y(rowMap, 1);
    M.apply(X, Y);
    return entriesOf(Y);
  }

  // Tpetra's threads add what comes from other ranks in any order, so the last bits may differ.
  static bool areAlike(const Entries& x, const Entries& y) {
    return distance(x, y) <= 1e-12 * distance(x, {});
  }

  void expectRefusal(const List& list, const char* name, const char* cause) const {
    EXPECT_THAT([&] { with(list, A); }, throwsWith(name, cause));
  }

  const Matrix dense =
      floatingTruss(side) + Matrix::diagonal(n, [](int i) { return i < 4 ? 1 : 0; });
  const RCP<const Map> nodeMap = evenMap(nodes);
  const RCP<const Map> rowMap = rcp(new Map(n, 2 * compat::localSize(*nodeMap), 0, world()));
  const RCP<const Crs> A = matrixOf(entriesOf(dense), rowMap);
  const RCP<Vectors> places = vectorsOf(trussPlaces(side), nodeMap);
  const RCP<Vectors> modes = vectorsOf(trussModes(side), rowMap);
  const Vectors X = randomVectors(rowMap, 1);
};

TEST_F(TheHints, OfCoordinatesOrANullSpaceSaveIterations) {
  const auto bare = with({}, A), byPlaces = with(userData("Coordinates", places), A),
             byModes = with(userData("Nullspace", modes), A);
  EXPECT_THAT(bare->getStatistics().structure.given, ElementsAre());
  EXPECT_THAT(bare->getStatistics().structure.found,
              ElementsAre("symmetry", "block size", "rotations"));
  EXPECT_THAT(byPlaces->getStatistics().structure.given, ElementsAre("block size", "coordinates"));
  EXPECT_THAT(byModes->getStatistics().structure.given, ElementsAre("block size", "null space"));
  for (const auto& M : {byPlaces, byModes}) {
    EXPECT_EQ(M->getStatistics().structure.nearNullVectors, 3);
    EXPECT_LT(iterationsWith(*M, *A), iterationsWith(*bare, *A));
  }
}

TEST_F(TheHints, OfANullSpaceServeAsWellAboutAFarOrigin) {
  const Matrix near = trussModes(side);
  const Matrix far(n, 3, [&](int i, int m) {
    return near(i, m) + (m == 2 ? 1e7 * (near(i, 0) - near(i, 1)) : 0);
  });
  EXPECT_LE(iterationsWith(*with(userData("Nullspace", vectorsOf(far, rowMap)), A), *A),
            iterationsWith(*with(userData("Nullspace", modes), A), *A) + 1);
}

TEST_F(TheHints, OfCoordinatesTakeEffectWhenGivenLaterWithReuse) {
  const auto M = with(List().set("mlrsai: reuse", "pattern"), A);
  M->setParameters(List().set("Coordinates", places));
  M->compute();
  EXPECT_TRUE(areAlike(imageOf(*M), imageOf(*with(List().set("Coordinates", places), A))));
}

TEST_F(TheHints, AndTheNodesAreNotPartedByGapsInTheIndices) {
  Entries gapped;
  std::vector<GO> own;
  for (const auto& [at, value] : entriesOf(dense))
    gapped[{2 * at.first + 1, 2 * at.second + 1}] = value;
  for (GO i = rowMap->getMinGlobalIndex(); i <= rowMap->getMaxGlobalIndex(); ++i)
    own.push_back(2 * i + 1);
  const auto withGaps = matrixOf(gapped, mapOf(own, 1));
  for (const List& list :
       {List(), List().set("number of equations", 2), userData("Coordinates", places)}) {
    const auto M = with(list, withGaps), plain = with(list, A);
    EXPECT_EQ(M->getStatistics().structure.blockSize, 2);
    EXPECT_EQ(M->getStatistics().structure.nearNullVectors,
              plain->getStatistics().structure.nearNullVectors);
    EXPECT_LE(iterationsWith(*M, *withGaps), iterationsWith(*plain, *A) + 4);
  }
}

TEST_F(TheHints, MeanTheSameInEverySpelling) {
  const RCP<const Vectors> constPlaces = places, constModes = modes;
  const Entries byPlaces = imageOf(*with(userData("Coordinates", places), A));
  for (const List& list :
       {userData("Coordinates", constPlaces), List().set("Coordinates", places),
        List().set("Coordinates", constPlaces).set("number of equations", "2"),
        List().set("partitioner: coordinates", places).set("partitioner: PDE equations", 2)}) {
    EXPECT_TRUE(areAlike(imageOf(*with(list, A)), byPlaces)) << list;
  }
  const Entries byModes = imageOf(*with(userData("Nullspace", modes), A));
  for (const List& list : {userData("Nullspace", constModes), List().set("Nullspace", modes)})
    EXPECT_TRUE(areAlike(imageOf(*with(list, A)), byModes)) << list;
  const RCP<Labels> labels = labelsOf([](GO i) { return i % 2; });
  for (const List& list :
       {userData("BlockNumber", labels), List().set("BlockNumber", RCP<const Labels>(labels))}) {
    EXPECT_THAT(with(list, A)->getStatistics().structure.given, ::testing::Contains("fields"));
  }
}

TEST_F(TheHints, OfCoordinatesMayHaveAFlatThirdAxisOrARowForEachUnknown) {
  const Matrix xy = trussPlaces(side);
  const Matrix xzy(nodes, 3, [&](int k, int d) { return d == 1 ? 7 : xy(k, d / 2); });
  EXPECT_TRUE(areAlike(imageOf(*with(userData("Coordinates", vectorsOf(xzy, nodeMap)), A)),
                       imageOf(*with(userData("Coordinates", places), A))));
  const Matrix repeated(n, 2, [&](int i, int d) { return xy(i / 2, d); });
  const auto found =
      with(List().set("Coordinates", vectorsOf(repeated, rowMap)), A)->getStatistics().structure;
  EXPECT_EQ(found.blockSize, 2);
  EXPECT_EQ(found.nearNullVectors, 3);
}

TEST_F(TheHints, AreUnsetByIfpack2sOwnDefaults) {
  const List list =
      List().set("partitioner: coordinates", RCP<Vectors>()).set("partitioner: PDE equations", 1);
  const auto M = with(list, A);
  EXPECT_THAT(M->getStatistics().structure.given, ElementsAre());
  EXPECT_EQ(M->getStatistics().structure.blockSize, 2);
}

TEST_F(TheHints, OfANullSpaceWinOverCoordinates) {
  const List list =
      userData("Nullspace", modes->subView(Teuchos::Range1D(0, 1))).set("Coordinates", places);
  EXPECT_EQ(with(list, A)->getStatistics().structure.nearNullVectors, 2);
}

TEST_F(TheHints, IncludeTheSizeOfTheBlocksOfABlockMatrix) {
  const auto blocks = blockMatrixOf(dense, 2);
  EXPECT_THAT(with({}, blocks)->getStatistics().structure.given, ElementsAre("block size"));
  const List list = List().set("Coordinates", places);
  EXPECT_TRUE(areAlike(imageOf(*with(list, blocks)), imageOf(*with(list, A))));
}

TEST_F(TheHints, AreTakenAndIgnoredByOneLevelMethods) {
  for (const char* method : {"RSAI", "FRSAI"}) {
    const auto M = with(userData("Coordinates", places).set("Nullspace", modes), A, method);
    EXPECT_TRUE(imageOf(*M) == imageOf(*computed(A, {}, method)));
    EXPECT_THAT(M->getStatistics().suspectKeys, ElementsAre());
  }
}

TEST_F(TheHints, OfAWrongShapeOrTypeAreRefusedOnAllRanks) {
  expectRefusal(List().set("number of equations", 5), "number of equations", "does not divide");
  expectRefusal(userData("Coordinates", modes), "Coordinates", "length 288");
  expectRefusal(userData("Coordinates", rcp(new Vectors(nodeMap, 4))), "Coordinates", "4 columns");
  expectRefusal(userData("Nullspace", places), "Nullspace", "length 144");
  expectRefusal(userData("BlockNumber", rcp(new Labels(nodeMap))), "BlockNumber", "length 144");
  expectRefusal(userData("Coordinates", 1.5), "Coordinates", "must be an RCP");
  expectRefusal(userData("BlockNumber", modes), "BlockNumber", "local ordinals");
}

TEST_F(TheHints, OnAnotherMapAreRefusedOnAllRanks) {
  expectRefusal(userData("Coordinates", vectorsOf(trussPlaces(side), shuffledMap(nodes, 1))),
                "Coordinates", "map");
  expectRefusal(userData("Nullspace", vectorsOf(trussModes(side), shuffledMap(n, 1))), "Nullspace",
                "map");
}

TEST_F(TheHints, WithABadValueOnOneRankAreRefusedOnAll) {
  Matrix x = trussPlaces(side), B = trussModes(side);
  x(nodes - 1, 1) = NAN;
  expectRefusal(userData("Coordinates", vectorsOf(x, nodeMap)), "Coordinates", "row 143");
  B(n - 1, 0) = HUGE_VAL;
  expectRefusal(userData("Nullspace", vectorsOf(B, rowMap)), "Nullspace", "row 287");
  expectRefusal(userData("Nullspace", rcp(new Vectors(rowMap, 1))), "Nullspace", "only zeros");
  expectRefusal(userData("BlockNumber", labelsOf([](GO i) { return i == n - 1 ? -1 : 0; })),
                "BlockNumber", "row 287");
}

TEST_F(TheHints, ThatTheRanksDisagreeOnOrThatCutANodeAreRefusedOnAll) {
  if (world()->getSize() == 1) GTEST_SKIP() << "it takes two ranks";
  const int rank = world()->getRank();
  expectRefusal(userData("Nullspace", rank == 0 ? modes : Teuchos::null), "user data", "all ranks");
  const RCP<const Map> cut = rcp(new Map(n, rank == 0 ? 101 : rank == 1 ? n - 101 : 0, 0, world()));
  EXPECT_THAT([&] { with(List().set("number of equations", 2), matrixOf(entriesOf(dense), cut)); },
              throwsWith("row 100", "cut between two ranks"));
}

}  // namespace Ifpack2RSAI::testing
