#include "multilevel/parts/levels.hpp"
#include "support/dense_factor.hpp"

namespace Ifpack2RSAI::testing {

template <class Crs>
struct ASmoother : WithLevels<Crs> {
  static ColumnSettings loops(int lmax) {
    ColumnSettings settings;
    settings.epsilon = 0.1;
    settings.lmax = lmax;
    return settings;
  }
};
TYPED_TEST_SUITE(ASmoother, CrsMatrices, );

TYPED_TEST(ASmoother, ByRsaiMeetsEpsilonAndKeepsItsPatternInARefresh) {
  const Matrix U = phases<ScalarOf<TypeParam>>(36), A = U * heldGrid(6, 2),
               next = U * heldGrid(6, 2).transposed();
  Settings settings;
  settings.scaling = Scaling::none;
  settings.column.dropRule = DropRule::none;
  const RsaiSmoother<TypeParam> smoother(settings);
  const auto first = smoother.build(this->levelFor(A, Symmetry::none), nullptr);
  const Matrix M = this->applied(*first.factors.front()), residual = A * M - Matrix::identity(36);
  const Matrix squares = residual.adjoint() * residual;
  for (int j = 0; j < 36; ++j) EXPECT_LE(std::sqrt(squares(j, j).real()), settings.column.epsilon);
  this->expectInEveryMode(*first.M, M);

  const Matrix again =
      this->applied(*smoother.build(this->levelFor(next, Symmetry::none), &*first.reusable).M);
  EXPECT_EQ(gap(again.pattern(), M.pattern()), 0);
  EXPECT_LT((next * again - Matrix::identity(36)).norm(), (next * M - Matrix::identity(36)).norm());
}

TYPED_TEST(ASmoother, ByFactorsIsAMultipleOfTheReferencesGHGWithTheSignOfA) {
  const Matrix A = randomDefinite(30, 1, isComplex<ScalarOf<TypeParam>>);
  const Matrix G = referenceFactor(A, 0.1, 3, 2), undamped = G.adjoint() * G;
  for (const double sign : {1.0, -1.0}) {
    const auto built = FactoredSmoother<TypeParam>(this->loops(2), sign)
                           .build(this->levelFor(sign * A, Symmetry::definite), nullptr);
    ASSERT_FALSE(built.defect);
    EXPECT_LT(gap(this->applied(*built.factors.front()), G), this->rounding);
    const double damping = this->applied(*built.M).norm() / undamped.norm();
    EXPECT_GT(damping, 0.5);
    this->expectInEveryMode(*built.M, sign * damping * undamped);
  }
}

TYPED_TEST(ASmoother, ByFactorsIsDampedUntilItConverges) {
  // Undamped, Jacobi's method would magnify the constant about 2.5 times.
  const Matrix A = turned<ScalarOf<TypeParam>>(
      {30, 30, [](int i, int j) { return std::max(0, 4 - std::abs(i - j)) + (i == j ? 0.5 : 0); }});
  const Matrix M = this->applied(*FactoredSmoother<TypeParam>(this->loops(0), 1)
                                      .build(this->levelFor(A, Symmetry::definite), nullptr)
                                      .M);
  // The largest eigenvalue of M A lies between 1 and 2.
  EXPECT_TRUE((2.0 * M.inverse() - A).cholesky());
  EXPECT_FALSE((M.inverse() - A).cholesky());
}

TYPED_TEST(ASmoother, ByFactorsFindsThatAMatrixIsIndefinite) {
  const Matrix A = turned<ScalarOf<TypeParam>>(heldGrid(6) - 2.0 * Matrix::identity(36));
  for (const int lmax : {0, 3}) {
    EXPECT_TRUE(FactoredSmoother<TypeParam>(this->loops(lmax), 1)
                    .build(this->levelFor(A, Symmetry::definite), nullptr)
                    .defect);
  }
}

template <class Crs>
struct ACoarseSolver : WithLevels<Crs> {};
TYPED_TEST_SUITE(ACoarseSolver, CrsMatrices, );

TYPED_TEST(ACoarseSolver, ByCholeskyInvertsALevelUpToItsSize) {
  const Matrix A = -1.0 * turned<ScalarOf<TypeParam>>(heldGrid(5));
  const auto level = this->levelFor(A, Symmetry::definite);
  EXPECT_FALSE(CholeskySolver<TypeParam>(24, -1).build(level));
  const auto solver = CholeskySolver<TypeParam>(25, -1).build(level).value();
  EXPECT_TRUE(solver.isDirect() && !solver.defect);
  this->expectInEveryMode(*solver.M, A.inverse());
}

TYPED_TEST(ACoarseSolver, ByCholeskyTellsAllRanksWhereALevelIsIndefinite) {
  Matrix A = Matrix::identity(25);
  A(22, 23) = A(23, 22) = 1.5;
  const auto solver = CholeskySolver<TypeParam>(25, 1).build(this->levelFor(A, Symmetry::definite));
  EXPECT_THAT(solver.value().defect.value().row, ::testing::AnyOf(22, 23));
}

TYPED_TEST(ACoarseSolver, ByQRInvertsALevelUpToItsSize) {
  const Matrix A = phases<ScalarOf<TypeParam>>(25) * heldGrid(5, 2);
  const auto level = this->levelFor(A, Symmetry::none);
  EXPECT_FALSE(LuSolver<TypeParam>(24).build(level));
  this->expectInEveryMode(*LuSolver<TypeParam>(25).build(level).value().M, A.inverse());
}

TYPED_TEST(ACoarseSolver, ByKluInvertsALargerLevelWithinItsLimits) {
  if (!hasSparseLU()) GTEST_SKIP() << "this Trilinos has no KLU2";
  const Matrix A = phases<ScalarOf<TypeParam>>(25) * heldGrid(5, 2);
  const auto level = this->levelFor(A, Symmetry::none);
  const auto within = [&](int entriesOfA, double entriesOfFactors) {
    return LuSolver<TypeParam>(0, {1.0 * entriesOfA, entriesOfFactors, 1e9}, 1).build(level);
  };
  EXPECT_FALSE(within(A.entries() - 1, 1e9));
  EXPECT_FALSE(within(A.entries(), 50));
  this->expectInEveryMode(*within(A.entries(), 1e9).value().M, A.inverse());
}

}  // namespace Ifpack2RSAI::testing
