#pragma once

#include "multilevel/structure/symmetric_scaling.hpp"

namespace Ifpack2RSAI {

/// Whether the first vector b of B has no energy b^H A b but for rounding, as where no wall holds a
/// body. A semi-definite A is then singular. Collective.
template <class Scalar>
bool isFloating(const SquareMatrix<Scalar>& matrix, const Table<Wide<Scalar>>& B) {
  using Value = Wide<Scalar>;
  const SquareLines<Scalar>& A = matrix;
  const Index count = matrix.count();
  const Array<Value> b = firstVectorOf(B, matrix);
  const double rounding = 16 * machineEpsilon<Real<Scalar>>;
  const auto isHeld = KOKKOS_LAMBDA(Index i) { return std::abs(excessAt(A, b, i)) > rounding; };
  const auto moves = KOKKOS_LAMBDA(Index i) { return b(i) != Value(0); };
  return !onAnyRank(matrix.comm(), anyOf("floating::held", count, isHeld)) &&
         onAnyRank(matrix.comm(), anyOf("floating::moves", count, moves));
}

}  // namespace Ifpack2RSAI
