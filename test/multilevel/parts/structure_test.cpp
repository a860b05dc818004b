#include "multilevel/parts/lines.hpp"
#include "prepare/hermitian_form.hpp"

namespace Ifpack2RSAI::testing {

template <class Scalar>
struct ASquareMatrix : ::testing::Test {};
TYPED_TEST_SUITE(ASquareMatrix, Scalars, );

TYPED_TEST(ASquareMatrix, KnowsItsColumnsItsDiagonalAndEachNeighbourOnce) {
  Matrix A = phases<TypeParam>(16) * heldGrid(4, 2);
  A(0, 15) = 3;
  A(9, 2) = 5;
  A(7, 7) = 0;
  const auto lines = squareOf<TypeParam>(A);
  EXPECT_EQ(lines.n, 16);
  EXPECT_EQ(lines.nnz, A.entries());
  EXPECT_LT(gap(denseOf(lines.columns, lines.numbering), A.transposed()), tolerance<TypeParam>);
  const Matrix visited = stacked(lines.count(), 16, [&](Index i, Complex* row) {
    row[lines.numbering.globalOf(i)] = 11.0 * widened(lines.diagonal(i));
    lines.forNeighbours(i, [&](Index j, const TypeParam& out, const TypeParam& in) {
      row[lines.numbering.globalOf(j)] += widened(out) + 10.0 * widened(in);
    });
  });
  EXPECT_LT(gap(visited, A + 10.0 * A.transposed()), tolerance<TypeParam>);
  for (Index l = 0; l < lines.numbering.size(); ++l) {
    const auto i = static_cast<int>(lines.numbering.globalOf(l));
    EXPECT_EQ(widened(lines.diagonal(l)), widened(rounded<TypeParam>(A(i, i))));
  }
}

TYPED_TEST(ASquareMatrix, HasAHermitianFormWithoutTheColumnsOfItsDirichletRows) {
  for (const double sign : {1.0, -1.0}) {
    Matrix A = sign * turned<TypeParam>(heldGrid(4)), expected = A;
    for (int j = 0; j < 16; ++j) A(5, j) = expected(5, j) = expected(j, 5) = j == 5 ? 1 : 0;
    const auto form = hermitianFormOf(squareOf<TypeParam>(A));
    ASSERT_FALSE(form.defect);
    EXPECT_EQ(form.sign, sign);
    EXPECT_LT(gap(denseOf(form.A->rows, form.A->numbering), expected), tolerance<TypeParam>);
    EXPECT_LT(gap(denseOf(form.A->columns, form.A->numbering), expected.transposed()),
              tolerance<TypeParam>);
  }
}

TYPED_TEST(ASquareMatrix, ThatHasNoDefiniteFormNamesTheFirstRowAtFault) {
  const auto defectOf = [](int i, int j, Complex factor) {
    Matrix A = turned<TypeParam>(heldGrid(4));
    A(i, j) *= factor;
    const Defect defect =
        hermitianFormOf(squareOf<TypeParam>(A)).defect.value_or(Defect{Defect::curvature, -1});
    return std::pair(defect.kind, defect.row);
  };
  EXPECT_EQ(defectOf(14, 10, 1.001), std::pair(Defect::asymmetry, 10LL));
  EXPECT_EQ(defectOf(13, 13, -1), std::pair(Defect::diagonal, 13LL));
  if (isComplex<TypeParam>) {
    EXPECT_EQ(defectOf(13, 13, {1, 0.1}), std::pair(Defect::asymmetry, 13LL));
  }
}

template <class Scalar>
struct TheStructure : ::testing::Test {
  static Structure<Scalar> of(const SquareMatrix<Scalar>& A, Symmetry symmetry,
                              const Hints<Scalar>& hints = {}) {
    return StructureSearch<Scalar>(A, hints, symmetry).structure();
  }
};
TYPED_TEST_SUITE(TheStructure, Scalars, );

TYPED_TEST(TheStructure, OfOneEquationFollowsFromSymmetryAndDominance) {
  const auto kindOf = [&](const Matrix& A, Symmetry symmetry) {
    const auto found = this->of(squareOf<TypeParam>(A), symmetry);
    EXPECT_EQ(found.report.blockSize, 1);
    EXPECT_EQ(found.report.nearNullVectors, 1);
    EXPECT_EQ(found.report.constraintRows, 0);
    return found.kind;
  };
  const Matrix shift = 3.5 * Matrix::identity(100);
  EXPECT_EQ(kindOf(heldGrid(10), Symmetry::definite), Kind::definite);
  EXPECT_EQ(kindOf(heldGrid(10) - shift, Symmetry::indefinite), Kind::indefinite);
  EXPECT_EQ(kindOf(heldGrid(10, 3), Symmetry::none), Kind::transport);
  EXPECT_EQ(kindOf(heldGrid(10, 0.5) - shift, Symmetry::none), Kind::other);
}

TYPED_TEST(TheStructure, OfAScaledGridHasAVectorThatItsRowsNearlyAnnul) {
  const auto unit = [](int i) { return std::exp(2 * std::sin(i * i)); };
  const Matrix A = Matrix::diagonal(100, [&](int i) { return unit(i + 7); }) *
                   phases<TypeParam>(100) * floatingGrid(10) * Matrix::diagonal(100, unit);
  const auto lines = squareOf<TypeParam>(A);
  const auto found = this->of(lines, Symmetry::none);
  ASSERT_TRUE(found.signs.mayBeScaled);
  const DistributedMatrix<TypeParam> both{{lines.numbering, lines.rows},
                                          {lines.numbering, lines.columns}};
  const Scales scales = scalesOf(both, Halos(both), Settings(), nullptr);
  const Matrix x =
      denseOf(withSmoothVectors(found.unknowns, lines, scales).nearNull, lines.count());
  const Matrix shares =
      Matrix::diagonal(100, [&](int i) { return 1.0 / (A(i, i) * x(i, 0)); }) * A * x;
  EXPECT_LT(shares.norm(), 0.05 * ones(100).norm());
}

TYPED_TEST(TheStructure, OfATrussHasNodesAndWithCoordinatesItsRigidBodyModes) {
  const Matrix A = floatingTruss(5), modesOfA = trussModes(5);
  const auto lines = squareOf<TypeParam>(A, 2);
  const auto bare = this->of(lines, Symmetry::definite).report;
  EXPECT_EQ(bare.blockSize, 2);
  EXPECT_EQ(bare.nearNullVectors, 2);
  EXPECT_THAT(bare.found, ::testing::Contains("block size"));

  const auto found = this->of(lines, Symmetry::definite,
                              {2, ownPartOf<double>(trussPlaces(5), lines.numbering, 2), {}, {}});
  EXPECT_THAT(found.report.given, ::testing::ElementsAre("block size", "coordinates"));
  const Matrix B = denseOf(found.unknowns.nearNull, lines.count());
  ASSERT_EQ(B.columns(), 3);
  EXPECT_LT(gap(B * ((B.adjoint() * B).inverse() * (B.adjoint() * modesOfA)), modesOfA), 1e-10);
}

TYPED_TEST(TheStructure, OfASaddlePointMarksItsConstraintRowsWhateverTheirSign) {
  const Matrix isPressure(75, 1, [](int i, int) { return i >= 50 ? 1 : 0; });
  const Matrix flip = Matrix::diagonal(75, [](int i) { return i >= 50 ? -1 : 1; });
  const auto expectThePressure = [&](const Matrix& A, bool hasFields) {
    const auto lines = squareOf<TypeParam>(turned<TypeParam>(A));
    Hints<TypeParam> hints;
    if (hasFields)
      hints.fields = ownPartOf<int>({3, 1, [](int f, int) { return f; }}, lines.numbering, 25);
    const auto found = this->of(lines, Symmetry::none, hints);
    ASSERT_EQ(found.kind, Kind::saddle);
    EXPECT_EQ(found.report.constraintRows, 25);
    const auto mark = [&](Index l, Complex* row) { *row = found.unknowns.isConstraint(l) ? 1 : 0; };
    EXPECT_EQ(gap(stacked(lines.count(), 1, mark), isPressure), 0);
  };
  expectThePressure(stokes(5), false);
  expectThePressure(flip * stokes(5), false);
  expectThePressure(-1.0 * stokes(5, -0.1), false);
  // Its diagonal has one sign, so only the fields can tell.
  expectThePressure(flip * stokes(5, -0.1), true);
}

}  // namespace Ifpack2RSAI::testing
