#include "multilevel/parts/levels.hpp"

namespace Ifpack2RSAI::testing {

template <class Crs>
struct ACoarsening : WithLevels<Crs> {
  template <template <class> class Method, class... Options>
  static std::optional<Transfers<Crs>> transfersOf(const Level<Crs>& level,
                                                   const Options&... options) {
    Settings settings;
    settings.column.lmax = 2;
    return Method<Crs>(options...)
        .transfers(level, *RsaiSmoother<Crs>(settings).build(level, nullptr).factors.front());
  }

  static Matrix coarseNearNull(const Transfers<Crs>& transfers) {
    return denseOf(transfers.coarse.nearNull,
                   static_cast<Index>(compat::localSize(*transfers.P->getDomainMap())));
  }
};
TYPED_TEST_SUITE(ACoarsening, CrsMatrices, );

TYPED_TEST(ACoarsening, ByPairsKeepsTheConstantAndSmoothsPAlone) {
  using Fixture = ACoarsening<TypeParam>;
  const Matrix U = phases<ScalarOf<TypeParam>>(64), A = U * floatingGrid(8);
  const auto level = this->levelFor(A, Symmetry::none);
  const auto plain = Fixture::template transfersOf<PairwiseCoarsening>(level, Prolongator::plain);
  const auto smoothed =
      Fixture::template transfersOf<PairwiseCoarsening>(level, Prolongator::smoothed);
  ASSERT_TRUE(plain && smoothed);
  const Matrix P0 = this->applied(*plain->P), P = this->applied(*smoothed->P);
  EXPECT_EQ(P0.entries(), 64);
  EXPECT_LT(P.columns(), 64 / 2);
  EXPECT_LT(gap(P0 * this->coarseNearNull(*plain), ones(64)), this->rounding);
  EXPECT_LT(gap(P * this->coarseNearNull(*smoothed), ones(64)), this->rounding);
  EXPECT_LT((A * P).norm(), 0.7 * (A * P0).norm());
  // R takes the phases off the rows before it sums them.
  EXPECT_LT(gap(this->applied(*smoothed->R) * U, P0.transposed()), this->rounding);
}

TYPED_TEST(ACoarsening, BySmoothedAggregationKeepsTheRigidBodyModesAndLowersTheEnergy) {
  using Fixture = ACoarsening<TypeParam>;
  using Scalar = ScalarOf<TypeParam>;
  const Matrix A = turned<Scalar>(floatingTruss(6));
  const auto level = this->levelFor(A, Symmetry::definite, phases<Scalar>(72) * trussModes(6), 2);
  const auto smoothed = Fixture::template transfersOf<SmoothedAggregation>(level);
  ASSERT_TRUE(smoothed);
  const auto fine = nodeAggregatesOf(level.lines, level.unknowns);
  const auto plain = jacobiProlongator(level.lines, fine, tentativeOf(level.lines, fine), {});
  const Matrix P0 = denseOf(plain.rows, plain.columns), P = this->applied(*smoothed->P);
  EXPECT_LT(gap(this->applied(*smoothed->R), P.adjoint()), this->rounding);
  EXPECT_LT(gap(P * this->coarseNearNull(*smoothed),
                denseOf(level.unknowns.nearNull, level.lines.count())),
            this->rounding);
  EXPECT_LT((P.adjoint() * A * P).norm(), 0.7 * (P0.adjoint() * A * P0).norm());
}

TYPED_TEST(ACoarsening, OfASaddlePointKeepsTheFieldsApartButForTheVelocityThatAPressureDrives) {
  const int m = 36;
  const Matrix A = turned<ScalarOf<TypeParam>>(stokes(6), m);
  const auto level = this->levelFor(A, Symmetry::indefinite);
  const auto transfers = ACoarsening<TypeParam>::template transfersOf<SaddleCoarsening>(level);
  ASSERT_TRUE(transfers);
  const Matrix P = this->applied(*transfers->P), R = this->applied(*transfers->R);
  const Matrix field =
      denseOf(transfers->coarse.field,
              static_cast<Index>(compat::localSize(*transfers->P->getDomainMap())));
  const Matrix fineP = Matrix::diagonal(3 * m, [&](int i) { return i >= 2 * m ? 1 : 0; });
  const Matrix coarseP =
      Matrix::diagonal(R.rows(), [&](int c) { return field(c, 0).real() < 0 ? 1 : 0; });
  EXPECT_THAT(coarseP.entries(), ::testing::AllOf(::testing::Gt(1), ::testing::Lt(m / 2)));
  EXPECT_EQ((R * fineP - coarseP * R).entries(), 0);

  const Matrix pressure = fineP * P, driven = (P - pressure) * coarseP;
  EXPECT_EQ(gap(pressure * coarseP, pressure), 0);
  EXPECT_LT(gap(driven, -coarsening::gradientDamping / 4 * (A * pressure)), this->rounding);
}

TYPED_TEST(ACoarsening, ByEliminationSolvesTheRowsThatItLeavesOut) {
  Matrix tree = 0.01 * Matrix::identity(60);
  for (int i = 1; i < 60; ++i) {
    const int parent = (i - 1) / 3;
    tree(i, parent) = tree(parent, i) = -1.0 / i;
    for (const int end : {i, parent}) tree(end, end) += 1.0 / i;
  }
  const Matrix A = turned<ScalarOf<TypeParam>>(tree);
  const auto level = this->levelFor(A, Symmetry::definite);
  const auto transfers = ACoarsening<TypeParam>::template transfersOf<Elimination>(
      level, std::make_shared<SmoothedAggregation<TypeParam>>());
  const Matrix P = this->applied(*transfers.value().P), coarse = P.adjoint() * A * P;
  ASSERT_LE(P.columns(), 20);
  // What the coarse level leaves of the inverse is that of the eliminated rows, which are not
  // coupled.
  const Matrix rest = A.inverse() - P * coarse.inverse() * P.adjoint();
  EXPECT_LT(gap(rest, Matrix::diagonal(60, [&](int i) { return rest(i, i); })),
            100 * this->rounding);
}

TYPED_TEST(ACoarsening, GivesNoTransfersWhereNothingIsCoupledStrongly) {
  using Fixture = ACoarsening<TypeParam>;
  const auto level = this->levelFor(heldGrid(5) + 100.0 * Matrix::identity(25), Symmetry::none);
  EXPECT_FALSE(Fixture::template transfersOf<PairwiseCoarsening>(level, Prolongator::smoothed));
  EXPECT_FALSE(Fixture::template transfersOf<SmoothedAggregation>(level));
}

TYPED_TEST(ACoarsening, LeadsToTheGalerkinProductWithItsRowsAndColumns) {
  using Fixture = ACoarsening<TypeParam>;
  using Scalar = ScalarOf<TypeParam>;
  const auto expectRAP = [&](const Level<TypeParam>& fine, const Transfers<TypeParam>& transfers) {
    const Level<TypeParam> coarse = coarseLevel(fine, transfers);
    const Matrix RAP =
        this->applied(*transfers.R) * this->applied(*fine.A) * this->applied(*transfers.P);
    const SquareMatrix<Scalar>& lines = coarse.lines;
    EXPECT_LT(gap(this->applied(*coarse.A), RAP), this->rounding);
    EXPECT_LT(gap(denseOf(lines.rows, lines.numbering), RAP), this->rounding);
    EXPECT_LT(gap(denseOf(lines.columns, lines.numbering), RAP.transposed()), this->rounding);
  };
  const auto general = this->levelFor(phases<Scalar>(64) * heldGrid(8, 3), Symmetry::none);
  expectRAP(
      general,
      Fixture::template transfersOf<PairwiseCoarsening>(general, Prolongator::smoothed).value());
  const auto hermitian = this->levelFor(turned<Scalar>(heldGrid(8)), Symmetry::definite,
                                        phases<Scalar>(64) * ones(64));
  expectRAP(hermitian, Fixture::template transfersOf<SmoothedAggregation>(hermitian).value());
}

TYPED_TEST(ACoarsening, LeavesNoRoundingErrorForAFloatingPartThatShrankToOneRow) {
  const Matrix grid = heldGrid(6);
  Matrix A(39, 39, [&](int i, int j) { return i < 36 && j < 36 ? grid(i, j) : 0; });
  for (int i = 36; i < 39; ++i) {
    for (int j = 36; j < 39; ++j) A(i, j) = i == j ? 0 : -std::sqrt(i + j - 70);
    A(i, i) = -(A(i, 36) + A(i, 37) + A(i, 38)) * (1 + 1e-14);
  }
  const auto level = this->levelFor(A, Symmetry::definite);
  const auto transfers =
      ACoarsening<TypeParam>::template transfersOf<SmoothedAggregation>(level).value();
  const Matrix P = this->applied(*transfers.P),
               RAP = this->applied(*coarseLevel(level, transfers).A);
  for (int c = 0; c < P.columns(); ++c) EXPECT_EQ(RAP(c, c) == 0.0, P(38, c) != 0.0) << c;
}

}  // namespace Ifpack2RSAI::testing
