#pragma once

// Between dense matrices and levels, for each scalar type that Tpetra was built for.

#include "method/methods_for.hpp"
#include "multilevel/parts/lines.hpp"
#include "tpetra/types.hpp"

namespace Ifpack2RSAI::testing {

#define INSTANTIATE(Scalar, ...) , Tpetra::CrsMatrix<Scalar>
using CrsMatrices = TypesAfter<void IFPACK2RSAI_WITH_EACH_SCALAR(0)>;
#undef INSTANTIATE

template <class Crs>
class WithLevels : public ::testing::Test {
 protected:
  using Scalar = ScalarOf<Crs>;
  using SC = typename Crs::scalar_type;

  static constexpr double rounding = tolerance<Scalar>;

  /// With what the library finds in A, and with that near-null space if it has columns.
  static Level<Crs> levelFor(const Matrix& A, Symmetry symmetry, const Matrix& nullSpace = {0, 0},
                             int blockSize = 1) {
    const SquareMatrix<Scalar> lines = squareOf<Scalar>(A, blockSize);
    Hints<Scalar> hints;
    hints.blockSize = blockSize;
    if (nullSpace.columns() > 0)
      hints.nullSpace = ownPartOf<Wide<Scalar>>(nullSpace, lines.numbering);
    const MapPointer<Crs> map = Teuchos::rcp(
        new typename Crs::map_type(A.rows(), lines.count(), 0, Tpetra::getDefaultComm()));
    Level<Crs> level = levelOf<Crs>(
        lines, map, StructureSearch<Scalar>(lines, hints, symmetry).structure().unknowns);
    level.isHermitian = symmetry == Symmetry::definite;
    return level;
  }

  /// alpha op(A) + beta Y, where Y has only ones.
  static Matrix applied(const OperatorOf<Crs>& A, Teuchos::ETransp mode = Teuchos::NO_TRANS,
                        SC alpha = SC(1), SC beta = SC(0)) {
    const bool isPlain = mode == Teuchos::NO_TRANS;
    const MapPointer<Crs> from = isPlain ? A.getDomainMap() : A.getRangeMap();
    const auto n = static_cast<int>(from->getGlobalNumElements());
    VectorsOf<Crs> X(from, n), Y(isPlain ? A.getRangeMap() : A.getDomainMap(), n);
    for (int j = 0; j < n; ++j) {
      if (from->isNodeGlobalElement(j)) X.replaceGlobalValue(j, j, Scalar(1));
    }
    Y.putScalar(SC(1));
    A.apply(X, Y, mode, alpha, beta);
    const auto y = Y.getLocalViewHost(Tpetra::Access::ReadOnly);
    return stacked(static_cast<Index>(Y.getLocalLength()), n, [&](Index l, Complex* row) {
      for (int j = 0; j < n; ++j) row[j] = widened<Scalar>(y(l, j));
    });
  }

  static void expectInEveryMode(const OperatorOf<Crs>& M, const Matrix& expected) {
    const Matrix Y = ones(expected.rows()) * ones(expected.rows()).transposed();
    for (const Teuchos::ETransp mode : modes) {
      EXPECT_LT(gap(applied(M, mode), inMode(expected, mode)), rounding) << "mode " << mode;
      EXPECT_LT(gap(applied(M, mode, SC(-2), SC(0.25)), 0.25 * Y - 2.0 * inMode(expected, mode)),
                rounding)
          << "mode " << mode;
    }
  }
};

}  // namespace Ifpack2RSAI::testing
