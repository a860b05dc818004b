#include <Teuchos_DefaultMpiComm.hpp>

#include "core/scalar_types.hpp"
#include "multilevel/coarse/dense_cholesky.hpp"
#include "multilevel/coarse/sparse_lu.hpp"
#include "multilevel/parts/lines.hpp"

namespace Ifpack2RSAI::testing {

template <class Scalar>
struct Factors : ::testing::Test {
  static constexpr int n = 25;
  static constexpr LuBudget ample{1e9, 1e9};

  static Lines<Scalar> whole(const Matrix& A) {
    const Teuchos::MpiComm<int> self(MPI_COMM_SELF);
    return squareOf<Scalar>(A, 1, self).rows;
  }

  static Matrix solved(const Factorization<Scalar>& factors,
                       Teuchos::ETransp mode = Teuchos::NO_TRANS) {
    // A b that is not real shows a conjugate that is missing.
    const Complex unit = phases<Scalar>(2)(1, 1);
    Matrix X(n, n);
    for (int j = 0; j < n; ++j) {
      std::vector<Scalar> b(n, Scalar(0)), x(n, Scalar(7));
      b[j] = rounded<Scalar>(unit);
      factors.solve(b.data(), x.data(), mode);
      for (int i = 0; i < n; ++i) X(i, j) = widened(x[i]) / unit;
    }
    return X;
  }

  static void expectTheInverse(const Factorization<Scalar>& factors, const Matrix& A) {
    for (const Teuchos::ETransp mode : modes)
      EXPECT_LT(gap(solved(factors, mode), inMode(A.inverse(), mode)), tolerance<Scalar>) << mode;
  }

  const Matrix units = Matrix::diagonal(n, [](int i) { return std::pow(10, 3 * std::sin(i * i)); });
  /// It needs pivoting, and its rows have very different sizes.
  const Matrix general = units * phases<Scalar>(n) *
                         Matrix(n, n, [](int i, int j) { return (i + 7) % n == j ? 1 : 0; }) *
                         heldGrid(5, 2);
  const Matrix singular = turned<Scalar>(floatingGrid(5, 0.7, 1.3));
};
TYPED_TEST_SUITE(Factors, Scalars, );

TYPED_TEST(Factors, OfCholeskyInvertADefiniteMatrixOfEitherSign) {
  for (const double sign : {1.0, -1.0}) {
    Matrix A = sign * this->units * turned<TypeParam>(heldGrid(5)) * this->units;
    for (int j = 0; j < 25; ++j) A(3, j) = A(j, 3) = j == 3 ? 1e-6 : 0;
    const DenseCholesky<TypeParam> factors(this->whole(A), sign);
    EXPECT_FALSE(factors.indefiniteRow());
    this->expectTheInverse(factors, A);
  }
}

TYPED_TEST(Factors, OfCholeskyGiveAHermitianGeneralisedInverseOfASingularMatrix) {
  const Matrix& A = this->singular;
  const DenseCholesky<TypeParam> factors(this->whole(A), 1);
  const Matrix X = this->solved(factors);
  EXPECT_FALSE(factors.indefiniteRow());
  EXPECT_LT(gap(A * X * A, A), tolerance<TypeParam>);
  EXPECT_LT(gap(X.adjoint(), X), tolerance<TypeParam>);
  EXPECT_LT(X.norm(), 100);
}

TYPED_TEST(Factors, OfCholeskyNameARowOfThePartThatIsIndefinite) {
  Matrix A = Matrix::identity(25);
  A(11, 12) = A(12, 11) = 1.5;
  EXPECT_THAT(DenseCholesky<TypeParam>(this->whole(turned<TypeParam>(A)), 1).indefiniteRow(),
              ::testing::Optional(::testing::AnyOf(11, 12)));
}

TYPED_TEST(Factors, OfQRInvertAnyMatrixWhateverItsUnits) {
  this->expectTheInverse(DenseInverse<TypeParam>(this->whole(this->general)), this->general);
}

TYPED_TEST(Factors, OfQRGiveAGeneralisedInverseOfASingularMatrix) {
  const Matrix& A = this->singular;
  const Matrix X = this->solved(DenseInverse<TypeParam>(this->whole(A)));
  EXPECT_LT(gap(A * X * A, A), tolerance<TypeParam>);
  EXPECT_LT(X.norm(), 100);
}

// These come from the library, which has them for the scalar types of Tpetra.
template <class Scalar>
struct SparseFactors : Factors<Scalar> {};
#define AFTER_A_COMMA(Scalar) , Scalar
using ScalarsOfTpetra = TypesAfter<void IFPACK2RSAI_FOR_EACH_SCALAR(AFTER_A_COMMA)>;
#undef AFTER_A_COMMA
TYPED_TEST_SUITE(SparseFactors, ScalarsOfTpetra, );

TYPED_TEST(SparseFactors, OfKluInvertAnyMatrixWhateverItsUnits) {
  if (!hasSparseLU()) GTEST_SKIP() << "this Trilinos has no KLU2";
  const auto factors = sparseLU(this->whole(this->general), this->ample).factors;
  ASSERT_NE(factors, nullptr);
  this->expectTheInverse(*factors, this->general);
  EXPECT_GE(factors->entries(), this->general.entries() / 2);
  EXPECT_LT(factors->entries(), 25 * 25 / 2);
}

TYPED_TEST(SparseFactors, OfKluAreRefusedOverTheBudgetAndForASingularMatrix) {
  EXPECT_EQ(sparseLU(this->whole(this->general), {50, 1e9}).report.outcome, LuReport::tooLarge);
  EXPECT_EQ(sparseLU(this->whole(this->general), {1e9, 50}).report.outcome, LuReport::tooLarge);
  EXPECT_EQ(sparseLU(this->whole(this->singular), this->ample).report.outcome, LuReport::singular);
}

}  // namespace Ifpack2RSAI::testing
