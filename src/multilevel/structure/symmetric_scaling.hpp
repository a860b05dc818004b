#pragma once

// A symmetric scaling S A S hides the near-null space B, which becomes S^-1 B.

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"
#include "multilevel/unknowns.hpp"

namespace Ifpack2RSAI {

/// (A b)_i over (|A| |b|)_i, signed so that a wall or a mass term makes it positive.
template <class Scalar>
KOKKOS_FUNCTION double excessAt(const SquareLines<Scalar>& A, const Array<Wide<Scalar>>& b,
                                Index i) {
  using Value = Wide<Scalar>;
  const Line<Scalar> row = A.rows[i];
  Value sum(0);
  double size = 0;
  for (Index t = 0; t < row.length; ++t) {
    const Value term = Value(row.value[t]) * b(row.index[t]);
    sum += term;
    size += magnitude(term);
  }
  if (b(i) == Value(0) || size == 0) return 0;
  return realPart(inversePhase(Value(A.diagonal(i)) * b(i)) * sum) / size;
}

/// Over the unknowns and their ghosts. Collective.
template <class Scalar>
Array<Wide<Scalar>> firstVectorOf(const Table<Wide<Scalar>>& B, const SquareMatrix<Scalar>& A) {
  using Value = Wide<Scalar>;
  const auto own = tabulated<Value>(
      "firstVector", A.count(), KOKKOS_LAMBDA(Index i) { return B[i][0]; });
  return A.halo.withGhosts(Table<Value>{1, own}).values;
}

/// Collective.
template <class Scalar>
double meanMisfit(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample,
                  const Array<Wide<Scalar>>& b) {
  const SquareLines<Scalar>& A = matrix;
  return sampleMean(
      matrix.comm(), sample, KOKKOS_LAMBDA(Index i) { return std::abs(excessAt(A, b, i)); });
}

/// Of a definite A whose first near-null vector is a constant: the same unknowns, unless A shows
/// that it was scaled. Then they have a guess, which no scaling changes. Collective.
template <class Scalar>
Unknowns<Scalar> withScalingUndone(Unknowns<Scalar> unknowns, const SquareMatrix<Scalar>& matrix,
                                   const Array<Index>& sample) {
  using Value = Wide<Scalar>;
  const SquareLines<Scalar>& A = matrix;
  const Table<Value> B = unknowns.nearNull;
  const Index count = matrix.count();
  const Array<Value> constant = firstVectorOf(B, matrix);
  const auto fallsShort = KOKKOS_LAMBDA(Index i) {
    return excessAt(A, constant, i) < -structure::goodMisfit / 10;
  };

  // A unit diagonal on an even grid shows only beside the walls, so all rows are looked at.
  const bool isUnit = sampleMean(
                          matrix.comm(), sample, KOKKOS_LAMBDA(Index i) {
                            return std::abs(magnitude(A.diagonal(i)) - 1.0) < 1e-5 ? 0.0 : 1.0;
                          }) == 0;
  const bool isScaled = isUnit
                            ? onAnyRank(matrix.comm(), anyOf("scaling::rows", count, fallsShort))
                            : sampleMean(matrix.comm(), sample, fallsShort) * unknowns.blockSize >
                                  structure::scaledShare;
  if (!isScaled) return unknowns;

  const auto overRoot = KOKKOS_LAMBDA(Index i) {
    return A.diagonal(i) == Scalar(0)
               ? 0
               : 1 / std::sqrt(static_cast<double>(magnitude(A.diagonal(i))));
  };
  const auto guess = tabulated<Value>(
      "scaling::guess", sizeOf(constant),
      KOKKOS_LAMBDA(Index i) { return constant(i) == Value(0) ? 0 : overRoot(i); });
  unknowns.isGuessed = true;
  if (meanMisfit(matrix, sample, constant) < meanMisfit(matrix, sample, guess)) return unknowns;
  const double unit = maxOverRanks(
      matrix.comm(),
      largestOf<double>(
          "scaling::unit", count, KOKKOS_LAMBDA(Index i) { return magnitude(B[i][0]); }));
  unknowns.nearNull.values = tabulated<Value>(
      "nearNull", B.values.size(), KOKKOS_LAMBDA(Offset v) {
        return B.values(v) / unit * overRoot(static_cast<Index>(v / B.width));
      });
  return unknowns;
}

}  // namespace Ifpack2RSAI
