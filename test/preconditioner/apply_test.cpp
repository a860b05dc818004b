#include <Tpetra_Details_Behavior.hpp>

#include "support/allocations.hpp"
#include "support/collective_counter.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

struct Apply : EitherForm {
  static constexpr GO n = 40;
  RCP<const Map> map = evenMap(n);
  RCP<Crs> A = matrixOf(randomEntries(n, 1), map);
  RCP<Preconditioner> M = computed(A);
  Entries entries =
      isFactored() ? product(transposeOf(entriesOf(*M)), entriesOf(*M)) : entriesOf(*M);
  Vectors X = randomVectors(map, 3);
  Vectors Y = randomVectors(map, 3);
};
INSTANTIATE_TEST_SUITE_P(Methods, Apply, ::testing::Values("RSAI", "FRSAI"));

struct RsaiApply : Apply {};
INSTANTIATE_TEST_SUITE_P(Methods, RsaiApply, ::testing::Values("RSAI"));

TEST_P(Apply, GivesBetaYPlusAlphaMXInEveryMode) {
  EXPECT_TRUE(M->hasTransposeApply());
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS, Teuchos::CONJ_TRANS}) {
    for (const auto& [alpha, beta] :
         std::vector<std::pair<double, double>>{{1, 0}, {0, 2}, {-2.5, 0.5}, {1, 1}}) {
      const Entries expected = product(mode == Teuchos::NO_TRANS ? entries : transposeOf(entries),
                                       entriesOf(X), alpha, beta, entriesOf(Y));
      M->apply(X, Y, mode, alpha, beta);
      EXPECT_LT(distance(entriesOf(Y), expected), 1e-10);
    }
  }
}

TEST_P(Apply, OverwritesNaNWhenBetaIsZero) {
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS}) {
    for (const double alpha : {0.0, 2.0}) {
      Y.putScalar(NAN);
      M->apply(X, Y, mode, alpha, 0);
      const Entries op = mode == Teuchos::NO_TRANS ? entries : transposeOf(entries);
      EXPECT_LT(distance(entriesOf(Y), product(op, entriesOf(X), alpha)), 1e-10);
    }
  }
}

TEST_P(Apply, WorksInPlace) {
  const Entries expected = product(entries, entriesOf(X), 2, 3, entriesOf(X));
  M->apply(X, X, Teuchos::NO_TRANS, 2, 3);
  EXPECT_LT(distance(entriesOf(X), expected), 1e-10);
}

TEST_P(Apply, WorksOnOverlappingViewsOfTheSameData) {
  const auto from = X.subView(Teuchos::Range1D(0, 1));
  const auto to = X.subViewNonConst(Teuchos::Range1D(1, 2));
  const Entries expected = product(entries, entriesOf(*from));
  M->apply(*from, *to);
  EXPECT_LT(distance(entriesOf(*to), expected), 1e-10);
}

TEST_P(Apply, TouchesOnlyTheColumnsOfAViewWithGaps) {
  const std::vector<std::size_t> columns = {2, 0};
  const auto from = X.subView(Teuchos::ArrayView<const std::size_t>(columns));
  const auto to = Y.subViewNonConst(Teuchos::ArrayView<const std::size_t>(columns));
  const Entries between = entriesOf(*Y.getVector(1));
  M->apply(*from, *to);
  EXPECT_LT(distance(entriesOf(*to), product(entries, entriesOf(*from))), 1e-10);
  EXPECT_EQ(entriesOf(*Y.getVector(1)), between);
}

TEST_P(Apply, BeforeComputeNamesTheCause) {
  EXPECT_THAT([&] { created(method(), A)->apply(X, Y); },
              throwsWith("compute() must be called first"));
}

TEST_P(Apply, OnTheWrongMapNamesTheVectorOnEveryRank) {
  Vectors longer(evenMap(n + 1), 3);
  EXPECT_THAT([&] { M->apply(longer, Y); }, throwsWith("map of X"));
  EXPECT_THAT([&] { M->apply(X, longer); }, throwsWith("map of Y"));
}

TEST_P(Apply, OnAMapThatOnlySomeRanksSeeAsWrongLeavesNoRankWaiting) {
  std::vector<GO> own;
  for (GO i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) own.push_back(i);
  if (world()->getRank() == 0) std::reverse(own.begin(), own.end());
  const Vectors reversed(mapOf(own), 3);
  bool hasThrown = false;
  try {
    M->apply(reversed, Y);
  } catch (const std::invalid_argument& error) {
    hasThrown = true;
    EXPECT_THAT(error.what(), ::testing::HasSubstr("map of X"));
  }
  EXPECT_TRUE(hasThrown || (world()->getRank() > 0 && !Tpetra::Details::Behavior::debug()));
}

TEST_P(Apply, MakesNoCollectiveCall) {
  if (Tpetra::Details::Behavior::debug()) GTEST_SKIP() << "Tpetra's debug mode makes some";
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS}) {
    EXPECT_EQ(collectivesIn([&] { M->apply(X, Y, mode); }), 0);
  }
}

TEST_P(RsaiApply, WithSplitLinesReducesOnceAndAllocatesOnlyTheFirstTime) {
  if (Tpetra::Details::Behavior::debug()) GTEST_SKIP() << "Tpetra's debug mode does both";
  const auto split = computed(matrixOf(arrow(120), evenMap(120)), {{"dense lines", "split"}});
  Vectors Z = randomVectors(split->getRangeMap(), 3);
  for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS}) {
    const auto apply = [&] { split->apply(Z, Z, mode); };
    EXPECT_EQ(collectivesIn(apply), 1);
    EXPECT_EQ(viewsAllocatedIn(apply), 0);
  }
}

TEST_P(Apply, WithUnequalColumnCountsNamesBoth) {
  Vectors fewer(map, 2);
  EXPECT_THAT([&] { M->apply(X, fewer); }, throwsWith("X has 3", "Y has 2"));
}

}  // namespace Ifpack2RSAI::testing
