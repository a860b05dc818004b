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

/// Whether most rows are far from dominant, as no mass matrix is, and annihilate no constant,
/// scaled or not. The signs in a matrix of edge elements are those of the edges' directions.
/// Collective.
template <class Scalar>
bool looksLikeEdges(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample) {
  const SquareLines<Scalar>& A = matrix;
  const auto isMixed = KOKKOS_LAMBDA(Index i) {
    const Line<Scalar> row = A.rows[i];
    if (row.length < 2) return -1.0;
    double sum = 0, scaledSum = 0, scaledSize = 0;
    for (Index t = 0; t < row.length; ++t) {
      const double a = realPart(row.value[t] / A.diagonal(i));
      const double scaled =
          a * std::sqrt(static_cast<double>(magnitude(A.diagonal(i) / A.diagonal(row.index[t]))));
      sum += a;
      scaledSum += scaled;
      scaledSize += std::abs(scaled);
    }
    const double least = structure::goodMisfit * scaledSize;
    return scaledSize > 2.7 && scaledSum < 0.9 * scaledSize &&
                   min(std::abs(sum), std::abs(scaledSum)) > least
               ? 1.0
               : 0.0;
  };
  return sampleMean(matrix.comm(), sample, isMixed) > 0.6;
}

}  // namespace Ifpack2RSAI
