// The methods that change the basis of A or reduce it to another problem, through the library.

#include "refresh/support.hpp"
#include "support/dense_problems.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

/// Differences on a square of nodes: each edge's end less its start, those along x first.
inline Entries edgeGradient(GO side) {
  Entries D0;
  GO edge = 0;
  for (const GO step : {GO{1}, side}) {
    for (GO node = 0; node < side * side; ++node) {
      if (node / step % side + 1 == side) continue;
      D0[{edge, node}] = -1;
      D0[{edge++, node + step}] = 1;
    }
  }
  return D0;
}

inline Entries curlCurl(GO side, double mass) {
  Entries curl;
  const GO alongX = side * (side - 1);
  for (GO cell = 0; cell < (side - 1) * (side - 1); ++cell) {
    const GO left = alongX + cell + cell / (side - 1);
    curl[{cell, cell}] = curl[{cell, left + 1}] = 1;
    curl[{cell, cell + side - 1}] = curl[{cell, left}] = -1;
  }
  return product(transposeOf(curl), curl, 1, mass, identity(2 * alongX));
}

/// Each entry of A times that block, which is given by rows, and the same for B.
inline Entries inBlocks(const Entries& A, const std::array<double, 4>& ofA, const Entries& B,
                        const std::array<double, 4>& ofB) {
  Entries blocks;
  for (const auto& [matrix, block] : {std::pair(&A, ofA), std::pair(&B, ofB)}) {
    for (const auto& [at, value] : *matrix) {
      for (int e = 0; e < 4; ++e)
        blocks[{2 * at.first + e / 2, 2 * at.second + e % 2}] += value * block[e];
    }
  }
  return blocks;
}

/// Upwind transport to the east and to the north.
inline Entries advection(GO side) {
  Entries A;
  for (GO i = 0; i < side * side; ++i) {
    A[{i, i}] = 2;
    if (i % side > 0) A[{i, i - 1}] = -1;
    if (i >= side) A[{i, i - side}] = -1;
  }
  return A;
}

struct Reductions : ::testing::Test {
  using List = Teuchos::ParameterList;
  static constexpr GO side = 24, nodes = side * side, edges = 2 * side * (side - 1);

  struct Case {
    const char* method;
    Entries A;
    List list;
  };

  static RCP<Crs> gradientOn(const RCP<const Map>& rows, const RCP<const Map>& columns,
                             const Entries& D0 = edgeGradient(side)) {
    auto matrix = unfilledMatrixOf(D0, rows);
    matrix->fillComplete(columns, rows);
    return matrix;
  }

  static RCP<Vectors> placesOn(const RCP<const Map>& map) {
    auto x = rcp(new Vectors(map, 2));
    for (int l = 0; l < static_cast<int>(x->getLocalLength()); ++l) {
      const GO node = map->getGlobalElement(l), row = node / side;
      x->replaceLocalValue(l, 0, static_cast<double>(node % side));
      x->replaceLocalValue(l, 1, static_cast<double>(row));
    }
    return x;
  }

  template <class Gradient>
  static List edgeHints(const Gradient& D0, const RCP<Vectors>& coordinates) {
    List list;
    list.sublist("user data").set("D0", D0).set("Coordinates", coordinates);
    return list;
  }

  static RCP<const Map> mapFor(const Entries& A, const List& list) {
    const GO n = A.rbegin()->first.first + 1;
    if (!list.isParameter("number of equations")) return evenMap(n);
    return rcp(new Map(n, 2 * compat::localSize(*evenMap(n / 2)), 0, world()));
  }

  static RCP<Mlrsai> with(List list, const RCP<const Crs>& A) {
    auto M = rcp(new Mlrsai(A));
    M->setParameters(list.set("mlrsai: direct", "off").set("mlrsai: reuse", "pattern"));
    M->compute();
    return M;
  }

  static std::vector<Case> cases() {
    const List pairs = List().set("number of equations", 2);
    const Entries D0 = edgeGradient(side), laplace = grid(side, 4);
    Entries mixed = identity(edges);
    for (const auto& [at, value] : D0) {
      if (at.second > 0)
        mixed[{at.first, edges + at.second - 1}] = mixed[{edges + at.second - 1, at.first}] = value;
    }
    Entries truss = entriesOf(floatingTruss(14));
    for (GO i = 0; i < 28; ++i) truss[{i, i}] += 1;
    return {
        {"edges", curlCurl(side, 1e-3),
         edgeHints(gradientOn(evenMap(edges), evenMap(nodes)), placesOn(evenMap(nodes)))},
        {"schur", mixed, {}},
        {"reservoir", inBlocks(laplace, {0.3, 0, 0.7, 0}, advection(side), {0, 1, 0, -1}), pairs},
        {"upwind", inBlocks(advection(side), {2, 1, 1, 2}, identity(nodes), {1, -1, -1, 1}), pairs},
        {"adaptive", truss, pairs},
        {"adaptive", inBlocks(laplace, {1, 0.99, 0.99, 1}, {}, {}), pairs}};
  }
};

TEST_F(Reductions, AreChosenWithTheirTransposesAndBuiltAgainByName) {
  for (const auto& [method, entries, list] : cases()) {
    SCOPED_TRACE(method);
    const auto A = matrixOf(entries, mapFor(entries, list));
    const auto M = with(list, A), named = with(List(list).set("mlrsai: method", method), A);
    EXPECT_EQ(M->getStatistics().structure.method, method);
    EXPECT_LE(iterationsWith(*M, *A), 30);
    EXPECT_EQ(iterationsWith(*named, *A), iterationsWith(*M, *A));
    EXPECT_LT(transposeGap(*M), 1e-10);
  }
}

TEST_F(Reductions, KeepTheirLevelsThroughAMildChange) {
  for (const auto& [method, entries, list] : cases()) {
    SCOPED_TRACE(method);
    const auto map = mapFor(entries, list);
    const auto M = with(list, matrixOf(entries, map));
    Entries next = entries;
    for (auto& [at, value] : next) value *= at.first == at.second ? 1.1001 : 1.1;
    const auto A = matrixOf(next, map);
    EXPECT_FALSE(aggregatesAnew(*M, A));
    EXPECT_EQ(M->getStatistics().structure.method, method);
    EXPECT_LE(iterationsWith(*M, *A), iterationsWith(*with(list, A), *A) + 3);
  }
}

TEST_F(Reductions, ThatAreNamedAndDoNotSuitAreRefusedWithTheCause) {
  const auto A = matrixOf(grid(20, 4), evenMap(400));
  const std::pair<const char*, const char*> causes[] = {{"edges", "D0"},
                                                        {"schur", "no constraint rows"},
                                                        {"reservoir", "diffuses"},
                                                        {"upwind", "no nodes"},
                                                        {"adaptive", "no nodes"}};
  for (const auto& cause : causes) {
    EXPECT_THAT(
        [&] {
          multilevel(A, {{"mlrsai: method", cause.first}});
        },
        throwsWith(cause.first, cause.second));
  }
}

TEST_F(Reductions, TakeAGradientOnAnyMaps) {
  const auto rows = shuffledMap(edges, 1), columns = shuffledMap(nodes, 2);
  const auto A = matrixOf(curlCurl(side, 1e-3), rows);
  const RCP<const Crs> D0 = gradientOn(rows, columns);
  EXPECT_LE(iterationsWith(*with(edgeHints(D0, placesOn(columns)), A), *A), 30);
}

TEST_F(Reductions, SayThatAGradientWasOfNoUseToAMatrixThatIsNotDefinite) {
  const auto M = with(cases().front().list, matrixOf(curlCurl(side, -0.05), evenMap(edges)));
  EXPECT_THAT(M->getStatistics().structure.unused, ::testing::Contains("gradient"));
}

TEST_F(Reductions, RefuseAWrongGradientOnEveryRank) {
  const auto rows = evenMap(edges), columns = evenMap(nodes);
  const auto A = matrixOf(curlCurl(side, 1), rows);
  const auto refusal = [&](const auto& D0, const RCP<const Map>& ofPlaces) {
    return [=] { with(edgeHints(D0, placesOn(ofPlaces)), A); };
  };
  Entries withNan = edgeGradient(side);
  withNan[{edges - 1, nodes - 1}] = NAN;
  EXPECT_THAT(refusal(gradientOn(columns, rows, transposeOf(edgeGradient(side))), columns),
              throwsWith("\"D0\"", "has 576 rows", "1104"));
  EXPECT_THAT(refusal(gradientOn(shuffledMap(edges, 1), columns), columns),
              throwsWith("\"D0\"", "another range map"));
  EXPECT_THAT(refusal(unfilledMatrixOf(edgeGradient(side), rows), columns),
              throwsWith("\"D0\"", "not fill complete"));
  EXPECT_THAT(refusal(placesOn(columns), columns), throwsWith("\"D0\"", "Tpetra::CrsMatrix"));
  EXPECT_THAT(refusal(gradientOn(rows, columns, withNan), columns),
              throwsWith("\"D0\" has NaN in global row 1103"));
  EXPECT_THAT(refusal(gradientOn(rows, columns), rows),
              throwsWith("\"Coordinates\"", "576 columns of \"D0\""));
  EXPECT_THAT(refusal(gradientOn(rows, columns), shuffledMap(nodes, 1)),
              throwsWith("\"Coordinates\"", "another map"));
}

}  // namespace Ifpack2RSAI::testing
