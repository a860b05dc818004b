#pragma once

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"

namespace Ifpack2RSAI {

/// Whether sum_j sqrt(|a_ij a_ji| / |a_ii a_jj|) <= 2 in nearly every row, as in one equation of
/// diffusion and transport. No scaling changes that. Collective.
template <class Scalar>
bool isRoughlyDominant(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample) {
  const SquareLines<Scalar>& A = matrix;
  const auto fails = KOKKOS_LAMBDA(Index i) {
    const double diagonal = magnitude(A.diagonal(i));
    if (diagonal == 0) return 1.0;
    double sum = 0;
    A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
      const double other = magnitude(A.diagonal(j));
      if (other > 0) sum += std::sqrt(magnitude(out) / diagonal * (magnitude(in) / other));
    });
    return sum <= 2 ? 0.0 : 1.0;
  };
  return sampleMean(matrix.comm(), sample, fails) < structure::outliers;
}

/// Whether most couplings have none in return, as with upwind fluxes and no diffusion. Collective.
template <class Scalar>
bool isMostlyOneWay(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample) {
  const SquareLines<Scalar>& A = matrix;
  const auto shareAt = KOKKOS_LAMBDA(Index i) {
    double all = 0, oneWay = 0;
    A.forNeighbours(i, [&](Index, const Scalar& out, const Scalar& in) {
      ++all;
      oneWay += out == Scalar(0) || in == Scalar(0) ? 1 : 0;
    });
    return all > 0 ? oneWay / all : -1;
  };
  return sampleMean(matrix.comm(), sample, shareAt) > 0.5;
}

/// Whether the couplings have either sign about equally, and the rows do not sum to zero: the signs
/// of edge elements are those of the edges' directions. Collective.
template <class Scalar>
bool looksLikeEdges(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample) {
  const SquareLines<Scalar>& A = matrix;
  const auto isMixed = KOKKOS_LAMBDA(Index i) {
    const Line<Scalar> row = A.rows[i];
    double sum = 0, size = 0;
    for (Index t = 0; t < row.length; ++t) {
      if (row.index[t] == i) continue;
      sum += realPart(inversePhase(A.diagonal(i)) * row.value[t]);
      size += magnitude(row.value[t]);
    }
    const double diagonal = magnitude(A.diagonal(i));
    if (size < diagonal) return row.length > 1 ? 0.0 : -1.0;
    return std::abs(sum) < 0.45 * size && std::abs(sum + diagonal) > structure::goodMisfit * size
               ? 1.0
               : 0.0;
  };
  return sampleMean(matrix.comm(), sample, isMixed) > 0.5;
}

}  // namespace Ifpack2RSAI
