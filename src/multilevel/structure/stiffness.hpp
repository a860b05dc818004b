#pragma once

#include "multilevel/unknowns.hpp"
#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

/// Marks the own unknowns of the nodes that are far stiffer than a neighbour, as a penalty makes
/// them. None if there are none on any rank. Collective.
///
/// A node's stiffness is what its diagonal block gives to the constants, which no change of basis
/// alters.
template <class Scalar>
std::optional<Array<char>> stiffUnknownsOf(const SquareMatrix<Scalar>& matrix,
                                           const Unknowns<Scalar>& known) {
  // The nodes of a graded mesh of quadratic elements differ by less.
  constexpr double leastJump = 30;
  if (known.node.width == 0) return std::nullopt;
  const SquareLines<Scalar>& A = matrix;
  const Index count = matrix.count(), constants = min(known.blockSize, known.nearNull.width);
  const auto stiffness = tabulated<double>(
      "stiffness", matrix.numbering.size(), KOKKOS_LAMBDA(Index i) {
        double sum = 0;
        const Index I = i < count ? known.nodeOf(i) : i;
        for (Index j = I, end = endOfNode(known.node, I); j < end; ++j) {
          for (Index m = 0; m < constants && A.rows[j].length > 1; ++m)
            sum += magnitude(A.diagonal(j)) * squared(known.nearNull[j][m]);
        }
        return sum;
      });
  matrix.halo.update(stiffness);
  const auto isStiff = filled("stiffness::marks", count, char{0});
  const bool areAny = anyOf(
      "stiffness::compare", count, KOKKOS_LAMBDA(Index I) {
        const Index end = endOfNode(known.node, I);
        const Line<Scalar> row = end > I ? A.rows[end - 1] : Line<Scalar>{};
        bool jumps = false;
        for (Index t = 0; t < row.length; ++t)
          jumps |=
              stiffness(row.index[t]) > 0 && stiffness(I) > leastJump * stiffness(row.index[t]);
        for (Index i = I; i < end; ++i) isStiff(i) = jumps ? 1 : 0;
        return jumps;
      });
  return onAnyRank(matrix.comm(), areAny) ? std::optional(isStiff) : std::nullopt;
}

}  // namespace Ifpack2RSAI
