#include "refresh/support.hpp"

namespace Ifpack2RSAI::testing {

inline RCP<Preconditioner> refreshing(const RCP<const Crs>& A, const Options& options = {},
                                      const std::string& method = "RSAI") {
  const auto M = computed(A, options, method);
  M->setParameters(listOf({{"initial pattern", "previous"}, {"lmax", "0"}}, method));
  return M;
}

inline Entries refreshedFor(Preconditioner& M, const RCP<const Crs>& A) {
  M.setMatrix(A);
  M.compute();
  return entriesOf(M);
}

/// Its columns are long enough for the filter, which hides the far entries.
inline Entries longBand(GO n) {
  Entries A = tridiagonal(n, -1, 2.3, -1.2);
  for (GO i = 0; i < n; ++i) {
    for (GO d = 2; d < 10; ++d) A[{i, (i + d) % n}] = A[{(i + d) % n, i}] = d == 4 ? 0.2 : 1e-3;
  }
  return A;
}

inline Entries patternOf(Entries A) {
  for (auto& [at, value] : A) value = 1;
  return A;
}

/// The largest entry of A at the places of `pattern`.
inline double largestOn(const Entries& pattern, Entries A) {
  double largest = 0;
  for (const auto& [at, unused] : pattern) largest = std::max(largest, std::abs(A[at]));
  return largest;
}

TEST(ARefresh, SolvesTheNormalEquationsOfTheNewMatrixOnTheOldPattern) {
  for (const bool isLeft : {false, true}) {
    const Entries first = randomEntries(90, 2);
    const auto map = shuffledMap(90, 1);
    const auto M = refreshing(matrixOf(first, map),
                              {{"scaling", "none"}, {"side", isLeft ? "left" : "right"}});
    const Entries pattern = patternOf(entriesOf(*M));
    Entries A = perturbed(first, 0.2);
    A[{89, 40}] = 0.1;  // The graph of A may change too.
    Entries next = refreshedFor(*M, matrixOf(A, map));
    EXPECT_EQ(patternOf(next), pattern);
    EXPECT_EQ(M->getStatistics().loops, 0);
    if (isLeft) std::tie(A, next) = std::pair(transposeOf(A), transposeOf(next));
    EXPECT_LT(largestOn(next, product(transposeOf(A), product(A, next, 1, -1, identity(90)))),
              1e-11);
  }
}

TEST(ARefresh, KeepsThePatternOfMWhenTheSideChanges) {
  const auto A = matrixOf(randomEntries(90, 3), shuffledMap(90, 1));
  const auto M = refreshing(A);
  const Entries pattern = patternOf(entriesOf(*M));
  for (const char* side : {"left", "right"}) {
    M->setParameters(listOf({{"side", side}}));
    EXPECT_EQ(patternOf(refreshedFor(*M, A)), pattern) << side;
  }
}

TEST(ARefresh, OfGMakesGAVanishOnTheOldPattern) {
  const Entries first = grid(9, 4.5), A = perturbed(first, 0.05);
  const auto map = shuffledMap(81, 1);
  const auto M = refreshing(matrixOf(first, map), {}, "FRSAI");
  Entries pattern = patternOf(entriesOf(*M));
  const Entries G = refreshedFor(*M, matrixOf(A, map));
  EXPECT_EQ(patternOf(G), pattern);
  EXPECT_EQ(M->getStatistics().loops, 0);
  Entries GAGt = product(product(G, A), transposeOf(G));
  for (GO i = 0; i < 81; ++i) {
    EXPECT_NEAR((GAGt[{i, i}]), 1, 1e-12);
    pattern.erase({i, i});
  }
  EXPECT_GT(pattern.size(), 200);
  EXPECT_LT(largestOn(pattern, product(G, A)), 1e-12);
}

TEST(ARefresh, OfGGrowsOnFromTheOldPatternIfItMayLoop) {
  const auto A = matrixOf(grid(9, 4), evenMap(81));
  const auto M =
      computed(A, {{"lmax", "1"}, {"epsilon", "0.01"}, {"initial pattern", "previous"}}, "FRSAI");
  EXPECT_LT(distance(refreshedFor(*M, A),
                     entriesOf(*computed(A, {{"lmax", "2"}, {"epsilon", "0.01"}}, "FRSAI"))),
            1e-12);
}

TEST(ARefresh, OfGRefusesAMatrixThatIsNoLongerDefinite) {
  const auto map = evenMap(400);
  const auto M = refreshing(matrixOf(grid(20, 4), map), {}, "FRSAI");
  EXPECT_THAT([&] { refreshedFor(*M, matrixOf(grid(20, 3.6), map)); }, throwsWith("not definite"));
}

TEST(ARefresh, OfGTakesNoOtherInitialPattern) {
  EXPECT_THAT(
      [&] {
        computed(matrixOf(grid(3, 4), evenMap(9)), {{"initial pattern", "matrix"}}, "FRSAI");
      },
      throwsWith("identity, previous"));
}

TEST(ARefresh, GivesTheSameBitsOnAnyRanks) {
  for (const Entries& first : {randomEntries(90, 2), longBand(90)}) {
    const auto on = [&](const RCP<const Map>& range, const RCP<const Map>& domain) {
      const auto matrix = [&](const Entries& entries) {
        const auto A = unfilledMatrixOf(entries, range);
        A->fillComplete(domain, range);
        return A;
      };
      return refreshedFor(*refreshing(matrix(first)), matrix(perturbed(first, 0.1)));
    };
    const auto whole = evenMap(90, alone());
    EXPECT_EQ(on(shuffledMap(90, 1), shuffledMap(90, 2)), on(whole, whole));
  }
}

TEST(ARefresh, LeavesIllConditionedColumnsToQr) {
  Entries A = tridiagonal(30, 1, 1.5, 1);
  const auto map = evenMap(30);
  const auto M = refreshing(matrixOf(A, map), {{"scaling", "none"}});
  A[{27, 28}] = 0;
  A[{28, 28}] = A[{28, 29}] = A[{29, 28}] = 1;
  A[{29, 29}] = 1 + 1e-8;
  refreshedFor(*M, matrixOf(A, map));
  EXPECT_GT(M->getStatistics().qrFallbacks, 0);
}

TEST(ARefresh, NamesANanAsASetUpDoesAndKeepsItsPattern) {
  Entries entries = longBand(90);
  const auto A = matrixOf(entries, evenMap(90));
  const auto M = refreshing(A);
  const Entries pattern = patternOf(entriesOf(*M));
  entries[{89, 80}] = NAN;
  EXPECT_THAT([&] { refreshedFor(*M, matrixOf(entries, A->getRowMap())); },
              throwsWith("NaN", "row 89, column 80"));
  EXPECT_EQ(patternOf(refreshedFor(*M, A)), pattern);
}

TEST(WhatIsKept, HoldsNoCommunicatorAndNoViewOfA) {
  const auto onOwnComm = [] { return matrixOf(grid(30, 4), evenMap(900, world()->duplicate())); };
  const auto check = [&](const auto& M) {
    const auto first = M->getMatrix()->getComm().create_weak();
    M->compute();
    const auto A = onOwnComm();
    const int users = A->getLocalMatrixDevice().values.use_count();
    EXPECT_FALSE(aggregatesAnew(*M, A));
    EXPECT_FALSE(first.is_valid_ptr());
    EXPECT_EQ(A->getLocalMatrixDevice().values.use_count(), users);
    EXPECT_LT(iterationsWith(*M, *A), 80);
  };
  for (const char* method : {"RSAI", "FRSAI"}) {
    const auto M = refreshing(onOwnComm(), {}, method);
    check(M);
  }
  const auto levels = multilevel(onOwnComm(), {{"mlrsai: reuse", "pattern"}});
  check(levels);
}

// On a GPU, Tpetra refuses the host a matrix of which anyone else holds a view.
TEST(WhatIsKept, HoldsNoViewOfMOrG) {
  for (const char* method : {"RSAI", "FRSAI"}) {
    auto M = refreshing(matrixOf(grid(9, 4), evenMap(81)), {}, method);
    M->compute();
    const RCP<const Crs> stored = storedMatrixOf(*M);
    const auto users = [&] {
      const auto local = stored->getLocalMatrixDevice();
      return std::tuple(local.values.use_count(), local.graph.entries.use_count(),
                        local.graph.row_map.use_count());
    };
    const auto whileKept = users();
    M = Teuchos::null;
    EXPECT_EQ(whileKept, users()) << method;
  }
}

}  // namespace Ifpack2RSAI::testing
