#pragma once

#include "core/table.hpp"

namespace Ifpack2RSAI {

/// What is known of a level's own unknowns, beside its matrix. A width of 0 means "not known".
template <class Scalar>
struct Unknowns {
  /// The near-null space: vectors on which A is small, and which a smoother therefore cannot damp.
  Table<Wide<Scalar>> nearNull;
  /// Its first so many vectors are constants, each in one unknown of every node.
  Index blockSize = 1;
  /// The first unknown of its node, where the unknowns of a node stay together.
  Table<Index> node;
  /// Which quantity it is. An aggregate holds only one. Negative in a constraint row.
  Table<int> field;
  /// The same as nearNull for A^T, where that is one positive vector.
  Table<double> left;
  Table<double> coordinates;
  /// Whether nearNull is only a guess, which each level improves with its smoother.
  bool isGuessed = false;

  KOKKOS_FUNCTION Index nodeOf(Index i) const { return node.width == 0 ? i : *node[i]; }
  KOKKOS_FUNCTION bool areAlike(Index i, Index j) const {
    return field.width == 0 || *field[i] == *field[j];
  }
  KOKKOS_FUNCTION bool isConstraint(Index i) const { return field.width > 0 && *field[i] < 0; }
};

/// One past the last own unknown of the node that begins at I; I itself if none begins there.
KOKKOS_INLINE_FUNCTION Index endOfNode(const Table<Index>& node, Index I) {
  Index end = I;
  while (end < sizeOf(node.values) && *node[end] == I) ++end;
  return end;
}

/// The products that make a singular coarse matrix leave it this share off singular.
template <class Scalar>
double noiseLevel() {
  return std::pow(machineEpsilon<Real<Scalar>>, 0.7);
}

/// Positive vectors over the unknowns and their ghosts, for which A right and left^T A are small.
struct SmoothVectors {
  Array<double> right;
  Array<double> left;
};

}  // namespace Ifpack2RSAI
