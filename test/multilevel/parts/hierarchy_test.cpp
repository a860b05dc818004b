#include "multilevel/cycle/cycle.hpp"
#include "multilevel/parts/levels.hpp"
#include "multilevel/reuse.hpp"

namespace Ifpack2RSAI::testing {

template <class Crs>
struct AHierarchy : WithLevels<Crs> {
  using Scalar = ScalarOf<Crs>;
  using Base = WithLevels<Crs>;

  static Parts<Crs> partsOf(const Level<Crs>& level, Kind kind, int coarseSize,
                            int maxLevels = 20) {
    Choices choices{{}, {}, kind, level.lines.nnz};
    choices.levels.coarseSize = coarseSize;
    choices.levels.given.insert("coarse size");
    choices.levels.maxLevels = maxLevels;
    return Ifpack2RSAI::partsOf<Crs>(levelsFor(Analysis<Crs>{level, choices, {}, {}}).first,
                                     choices);
  }

  static Stages<Crs> stagesOf(const Level<Crs>& level, Kind kind, int coarseSize,
                              int maxLevels = 20) {
    return buildLevels<Crs>({}, level, partsOf(level, kind, coarseSize, maxLevels)).stages;
  }

  /// B with I - B A = (I - M A) (I - P C R A) (I - M A). C is the next level's B, or two steps with
  /// it.
  static Matrix formulaOf(const Stages<Crs>& stages, std::size_t twice, std::size_t l = 0) {
    Matrix M = Base::applied(*stages[l].inverse.M);
    if (l + 1 == stages.size()) return M;
    Matrix C = formulaOf(stages, twice, l + 1);
    if (l < twice && l + 2 < stages.size()) C = 2.0 * C - C * Base::applied(*stages[l + 1].A) * C;
    const Matrix A = Base::applied(*stages[l].A), I = Matrix::identity(A.rows());
    const Matrix P = Base::applied(*stages[l].transfers->P);
    const Matrix R = Base::applied(*stages[l].transfers->R);
    return (I - (I - M * A) * (I - P * C * R * A) * (I - M * A)) * A.inverse();
  }

  /// What is left of a smooth error after that many cycles.
  static double errorAfter(int cycles, const Stages<Crs>& stages) {
    const Matrix A = Base::applied(*stages[0].A), B = Base::applied(Cycle<Crs>(stages));
    Matrix error = ones(A.rows());
    for (int cycle = 0; cycle < cycles; ++cycle) error = error - B * (A * error);
    return error.norm() / ones(A.rows()).norm();
  }

  const Matrix transport = phases<Scalar>(100) * heldGrid(10, 1);
};
TYPED_TEST_SUITE(AHierarchy, CrsMatrices, );

TYPED_TEST(AHierarchy, OfTwoLevelsGivesTheTwoGridMethod) {
  const auto stages =
      this->stagesOf(this->levelFor(this->transport, Symmetry::none), Kind::transport, 60);
  ASSERT_EQ(stages.size(), 2);
  const Matrix &A = this->transport, I = Matrix::identity(100),
               M = this->applied(*stages[0].inverse.M);
  const Matrix P = this->applied(*stages[0].transfers->P),
               R = this->applied(*stages[0].transfers->R);
  const Matrix error = (I - M * A) * (I - P * (R * A * P).inverse() * R * A) * (I - M * A);
  this->expectInEveryMode(Cycle<TypeParam>(stages), (I - error) * A.inverse());
}

TYPED_TEST(AHierarchy, OfMoreLevelsGivesAWCycle) {
  const auto stages =
      this->stagesOf(this->levelFor(this->transport, Symmetry::none), Kind::transport, 4);
  ASSERT_GE(stages.size(), 3);
  const Matrix V = this->formulaOf(stages, 0), W = this->formulaOf(stages, 2);
  ASSERT_GT(gap(V, W), 2e-3);
  this->expectInEveryMode(Cycle<TypeParam>(stages), W);
}

TYPED_TEST(AHierarchy, EndsAtTheFirstLevelThatIsSmallEnoughOrAtTheLastThatIsAllowed) {
  const auto level = this->levelFor(this->transport, Symmetry::none);
  for (const auto& stage : this->stagesOf(level, Kind::transport, 12)) {
    const bool isSmall = stage.A->getGlobalNumRows() <= 12;
    EXPECT_EQ(stage.inverse.isDirect(), isSmall);
    EXPECT_EQ(stage.transfers.has_value(), !isSmall);
  }
  const auto two = this->stagesOf(level, Kind::transport, 4, 2);
  ASSERT_EQ(two.size(), 2);
  EXPECT_FALSE(two.back().inverse.isDirect() || two.back().transfers);
}

TYPED_TEST(AHierarchy, EndsAtALevelThatShouldBeDefiniteAndIsNot) {
  const Matrix A = heldGrid(10) - 2.0 * Matrix::identity(100);
  const auto stages = this->stagesOf(this->levelFor(A, Symmetry::definite), Kind::definite, 4);
  EXPECT_TRUE(stages.back().inverse.defect);
  EXPECT_EQ(stages.size(), 1);
}

TYPED_TEST(AHierarchy, OfEachKindConvergesWithoutTrialsOrAKrylovMethod) {
  using Scalar = ScalarOf<TypeParam>;
  const auto definite = this->levelFor(turned<Scalar>(heldGrid(10)), Symmetry::definite,
                                       phases<Scalar>(100) * ones(100));
  const std::pair<Level<TypeParam>, Kind> cases[] = {
      {this->levelFor(this->transport, Symmetry::none), Kind::transport},
      {definite, Kind::definite},
      {definite, Kind::nodal},
      {this->levelFor(turned<Scalar>(stokes(6), 36), Symmetry::indefinite), Kind::saddle}};
  for (const auto& [level, kind] : cases) {
    const auto stages = this->stagesOf(level, kind, 15);
    EXPECT_GE(stages.size(), 2);
    EXPECT_LT(this->errorAfter(10, stages), 0.02) << "kind " << static_cast<int>(kind);
  }
}

TYPED_TEST(AHierarchy, OfADefiniteMatrixGivesAHermitianDefiniteCycle) {
  using Scalar = ScalarOf<TypeParam>;
  const Matrix A = turned<Scalar>(floatingTruss(7) + 0.01 * Matrix::identity(98));
  const auto level = this->levelFor(A, Symmetry::definite, phases<Scalar>(98) * trussModes(7), 2);
  const auto stages = this->stagesOf(level, Kind::definite, 6);
  ASSERT_GE(stages.size(), 3);
  const Matrix B = this->applied(Cycle<TypeParam>(stages));
  EXPECT_LT(gap(B.adjoint(), B), 10 * this->rounding);
  EXPECT_TRUE(B.cholesky());
}

TYPED_TEST(AHierarchy, IsRefreshedWithItsTransfersWhileAIsMuchAsBefore) {
  const Matrix U = phases<ScalarOf<TypeParam>>(100);
  const auto first = this->levelFor(this->transport, Symmetry::none);
  const auto stages = this->stagesOf(first, Kind::transport, 12);
  const auto kept = keptOf<TypeParam>(stages, {});
  const auto suits = [&](const Matrix& A) {
    return isMuchAsBefore(this->levelFor(A, Symmetry::none), kept.at(0).A);
  };
  const Matrix mild = 7.0 * U * heldGrid(10, 1.1);
  EXPECT_TRUE(suits(mild));
  EXPECT_FALSE(suits(U * heldGrid(10, 50)));
  EXPECT_FALSE(suits(Matrix::diagonal(100, [](int i) { return i < 95 ? 1 : 100; }) * mild));

  const auto again = refreshed(this->levelFor(mild, Symmetry::none), kept,
                               this->partsOf(first, Kind::transport, 12));
  EXPECT_EQ(again.keptLevels, stages.size() - 1);
  const Matrix P = this->applied(*stages[0].transfers->P),
               R = this->applied(*stages[0].transfers->R);
  EXPECT_LT(gap(this->applied(*again.hierarchy.stages.at(1).A), R * mild * P), this->rounding);
  EXPECT_LT(this->errorAfter(10, again.hierarchy.stages), 0.02);
}

}  // namespace Ifpack2RSAI::testing
