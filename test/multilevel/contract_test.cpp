#include <Tpetra_Details_Behavior.hpp>

#include "support/allocations.hpp"
#include "support/collective_counter.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

/// For the wind in its matrix. Without any, the cycle is the symmetric one.
struct MlrsaiApply : ::testing::TestWithParam<double> {
  static constexpr GO n = 100;
  RCP<const Map> map = evenMap(n);
  RCP<Crs> A = matrixOf(grid(10, 4, GetParam()), map);
  RCP<Mlrsai> M = multilevel(A, {{"mlrsai: coarse size", "4"}});
  Vectors X = randomVectors(map, 3);
  Vectors Y = randomVectors(map, 3);
};
INSTANTIATE_TEST_SUITE_P(Winds, MlrsaiApply, ::testing::Values(0.0, 1.0));

TEST_P(MlrsaiApply, IsOneLinearOperatorWithItsTransposeInEveryMode) {
  ASSERT_GE(M->getStatistics().levels.size(), 3);
  const Entries B = columnsOf(*M, n);
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS, Teuchos::CONJ_TRANS}) {
    for (const auto& [alpha, beta] :
         std::vector<std::pair<double, double>>{{1, 0}, {0, 2}, {-2.5, 0.5}, {2, 0}}) {
      const Entries expected = product(mode == Teuchos::NO_TRANS ? B : transposeOf(B), entriesOf(X),
                                       alpha, beta, entriesOf(Y));
      if (beta == 0) Y.putScalar(NAN);
      M->apply(X, Y, mode, alpha, beta);
      EXPECT_LT(distance(entriesOf(Y), expected), 1e-10);
    }
  }
}

TEST_P(MlrsaiApply, WorksInPlaceOnAViewWithGaps) {
  const std::vector<std::size_t> columns = {2, 0};
  const auto view = X.subViewNonConst(Teuchos::ArrayView<const std::size_t>(columns));
  const Entries expected = product(columnsOf(*M, n), entriesOf(*view));
  const Entries between = entriesOf(*X.getVector(1));
  M->apply(*view, *view);
  EXPECT_LT(distance(entriesOf(*view), expected), 1e-10);
  EXPECT_EQ(entriesOf(*X.getVector(1)), between);
}

TEST_P(MlrsaiApply, AllocatesOnlyTheFirstTimeAndMakesNoCollectiveCall) {
  if (Tpetra::Details::Behavior::debug()) GTEST_SKIP() << "Tpetra's debug mode does both";
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS}) {
    const auto apply = [&] { M->apply(X, Y, mode, 2, 1); };
    apply();
    EXPECT_EQ(viewsAllocatedIn(apply), 0);
    EXPECT_EQ(collectivesIn(apply), 0);
  }
}

TEST_P(MlrsaiApply, NamesTheCauseOfMisuse) {
  Vectors longer(evenMap(n + 1), 3);
  EXPECT_THAT([&] { M->apply(longer, Y); }, throwsWith("MLRSAI", "map of X"));
  EXPECT_THAT([&] { Mlrsai(A).apply(X, Y); }, throwsWith("compute() must be called first"));
  EXPECT_THAT(
      [&] {
        multilevel(A, {{"mlrsai: max level", "2"}});
      },
      throwsWith("\"mlrsai: max levels\""));
}

TEST_P(MlrsaiApply, DoesNotChangeWithAUntilComputeAndThenIsThatOfANewObject) {
  const Entries before = columnsOf(*M, n);
  A->resumeFill();
  A->scale(4);
  A->fillComplete();
  // Tpetra's threads add what comes from other ranks in any order, so the last bits may differ.
  EXPECT_LT(distance(columnsOf(*M, n), before), 1e-13);
  M->compute();
  EXPECT_LT(
      distance(columnsOf(*M, n), columnsOf(*multilevel(A, {{"mlrsai: coarse size", "4"}}), n)),
      1e-13);
  EXPECT_LT(distance(product(identity(n), columnsOf(*M, n), 4), before), 1e-6);
}

TEST(MlrsaiMatrices, MayBeTinyOrEmpty) {
  EXPECT_EQ(multilevel(matrixOf({}, evenMap(0)))->getStatistics().n, 0);
  for (const GO n : {1, 2, 30}) {
    const Entries A = randomEntries(n, 1);
    EXPECT_LT(distance(product(A, columnsOf(*multilevel(matrixOf(A, evenMap(n))), n)), identity(n)),
              1e-9);
  }
}

TEST(MlrsaiMatrices, MayHaveShuffledIndicesWithGapsBeyond32BitsAndRanksWithoutRows) {
  const auto rename = [](GO i) { return 5000000000 + 3 * i; };
  Entries renamed;
  for (const auto& [at, value] : grid(25, 4))
    renamed[{rename(at.first), rename(at.second)}] = value;
  const bool isLast = world()->getRank() == world()->getSize() - 1;
  for (const auto& A : {matrixOf(renamed, shuffledMap(625, 1, rename, rename(0))),
                        matrixOf(grid(25, 4), rcp(new Map(625, isLast ? 625 : 0, 0, world())))}) {
    const auto M = multilevel(A, {{"mlrsai: coarse size", "30"}});
    EXPECT_GE(M->getStatistics().levels.size(), 3);
    EXPECT_LT(iterationsWith(*M, *A), 20);
  }
}

TEST(MlrsaiMatrices, MayHaveEntriesNearTheLimitsOfDouble) {
  const Vectors X = randomVectors(evenMap(196), 1);
  for (const double wind : {0.0, 1.0}) {
    const auto cycleTimes = [&](double size) {
      const auto M =
          multilevel(matrixOf(product(identity(196), grid(14, 4, wind), size), evenMap(196)));
      EXPECT_EQ(M->getStatistics().levels.size(), 2);
      Vectors Y(X.getMap(), 1);
      M->apply(X, Y);
      Y.scale(size);
      return entriesOf(Y);
    };
    const Entries plain = cycleTimes(1);
    // A power of two changes no rounding, and so breaks no tie another way.
    for (const int exponent : {-992, 992})
      EXPECT_LT(distance(cycleTimes(std::ldexp(1, exponent)), plain), 1e-6 * distance(plain, {}))
          << "wind " << wind;
  }
}

TEST(MlrsaiMatrices, WithAnEmptyRowAndColumnGiveAFiniteCycleAndAreDiagnosed) {
  Entries A = grid(14, 4);
  for (auto& [at, value] : A) value *= at.first == 50 || at.second == 50 ? 0 : 1;
  const auto M = multilevel(matrixOf(A, evenMap(196)));
  EXPECT_TRUE(std::isfinite(distance(columnsOf(*M, 196), {})));
  EXPECT_THAT(M->getStatistics().emptyRows.first, ::testing::ElementsAre(50));
  EXPECT_GE(M->getStatistics().n_c, 1);
}

TEST(MlrsaiMatrices, WithNaNOnOneRankAreRefusedOnAll) {
  Entries A = grid(14, 4);
  A[{195, 194}] = NAN;
  EXPECT_THAT([&] { multilevel(matrixOf(A, evenMap(196))); },
              throwsWith("NaN", "row 195", "column 194"));
}

}  // namespace Ifpack2RSAI::testing
