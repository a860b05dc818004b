#pragma once

// Changes of basis that turn the block of each node into the identity. A point smoother cannot see
// that a shell is soft across itself and stiff along itself, unless those are its axes.

#include "multilevel/coarsening/galerkin.hpp"
#include "multilevel/coarsening/tentative.hpp"
#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"

namespace Ifpack2RSAI {

/// Larger nodes stay as they are. A shell's six modes and three more are the most that we make.
inline constexpr Index largestScaledNode = 9;

/// Of the node of `size` unknowns that begins at I, by rows.
template <class Scalar>
KOKKOS_FUNCTION void copyBlock(const Lines<Scalar>& A, Index I, Index size, Wide<Scalar>* block) {
  for (Index r = 0; r < size; ++r) {
    const Line<Scalar> row = A[I + r];
    for (Index c = 0; c < size; ++c) block[r * size + c] = 0;
    for (Index t = 0; t < row.length; ++t) {
      const Index c = row.index[t] - I;
      if (c >= 0 && c < size) block[r * size + c] = Wide<Scalar>(row.value[t]);
    }
  }
}

/// Room for a block for each node, and 1 x 1 blocks where a node is too large.
template <class Scalar>
Lines<Scalar> blockDiagonalOf(const Table<Index>& node) {
  const auto sizeAt = KOKKOS_LAMBDA(Index i) {
    const Index size = endOfNode(node, *node[i]) - *node[i];
    return size > largestScaledNode ? 1 : size;
  };
  auto identity = allocateLines<Scalar>("scaling::blocks", sizeOf(node.values), sizeAt);
  forEach(
      "scaling::identity", identity.count(), KOKKOS_LAMBDA(Index i) {
        const Index size = identity[i].length, first = size > 1 ? *node[i] : i;
        for (Index c = 0; c < size; ++c) {
          identity.index(identity.start(i) + c) = first + c;
          identity.value(identity.start(i) + c) = Scalar(first + c == i ? 1 : 0);
        }
      });
  return identity;
}

template <class Scalar>
Lines<Scalar> withoutZeros(const Lines<Scalar>& lines) {
  return filtered(
      lines, KOKKOS_LAMBDA(Index, Offset e) { return lines.value(e) != Scalar(0); });
}

/// Whether more than a few nodes have two unknowns that are much alike in the energy of A.
/// Elsewhere scaling saves about a tenth of the iterations, and costs more. Collective.
template <class Scalar>
bool hasSkewNodes(const SquareMatrix<Scalar>& matrix, const Table<Index>& node) {
  constexpr double leastCosine = 0.7, leastShare = 0.05;
  if (node.width == 0) return false;
  const SquareLines<Scalar>& A = matrix;
  const auto isSkew = KOKKOS_LAMBDA(Index i) {
    const Line<Scalar> row = A.rows[i];
    double squares = 0;
    for (Index t = 0; t < row.length; ++t) {
      const Index j = row.index[t];
      if (j != i && j < A.rows.count() && *node[j] == *node[i] && A.diagonal(j) != Scalar(0))
        squares += magnitude(row.value[t]) / magnitude(A.diagonal(j)) * magnitude(row.value[t]);
    }
    return squares > leastCosine * leastCosine * magnitude(A.diagonal(i)) ? 1.0 : 0.0;
  };
  return sampleMean(matrix.comm(), sampleOf(matrix, structure::largeSample), isSkew) > leastShare;
}

/// U^-H A U^-1, where U^H U is the block of a node, or its Hermitian part. A block that is not
/// definite stays. Collective.
template <class Crs>
Level<Crs> scaledByNodes(const Level<Crs>& level) {
  using Scalar = ScalarOf<Crs>;
  using Value = Wide<Scalar>;
  Unknowns<Scalar> known = level.unknowns;
  const Table<Index>& node = known.node;
  if (!hasSkewNodes(level.lines, node)) return level;
  const SquareLines<Scalar>& A = level.lines;
  const Lines<Scalar> blocks = blockDiagonalOf<Scalar>(node);
  known.nearNull.values = copyOf(known.nearNull.values);
  const Table<Value>& B = known.nearNull;
  forEach(
      "scaling::cholesky", blocks.count(), KOKKOS_LAMBDA(Index I) {
        const Index size = blocks[I].length;
        if (blocks[I].index[0] != I) return;
        Value U[largestScaledNode * largestScaledNode],
            inverse[largestScaledNode * largestScaledNode];
        copyBlock(A.rows, I, size, U);
        for (Index r = 0; r < size; ++r) {
          // An unknown that is fixed may have either sign, or an empty row.
          const double sign = realPart(U[r * size + r]) < 0 ? -0.5 : 0.5;
          for (Index c = r; c < size; ++c)
            U[r * size + c] = sign * (U[r * size + c] + conjugate(U[c * size + r]));
          if (U[r * size + r] == Value(0)) U[r * size + r] = 1;
        }
        if (factorGram(U, inverse, size) < size) return;
        for (Index r = 0; r < size; ++r) {
          for (Index c = 0; c < size; ++c)
            blocks.value(blocks.start(I + r) + c) = Scalar(inverse[c * size + r]);
          for (Index m = 0; m < B.width; ++m) {
            Value sum(0);
            for (Index c = r; c < size; ++c) sum += U[r * size + c] * B[I + c][m];
            B[I + r][m] = sum;
          }
        }
      });
  const Lines<Scalar> P = withoutZeros(blocks);
  return inBasis(
      level, transfersBelow(*level.A, {{P, contiguousNumbering(level.lines.comm(), P.count())}, 0},
                            conjugated(P), known));
}

/// Gauss and Jordan's elimination with row exchanges, which overwrites the block. False if that is
/// singular.
template <class Value>
KOKKOS_FUNCTION bool invertBlock(Value* block, Value* inverse, Index size) {
  for (Index v = 0; v < size * size; ++v) inverse[v] = v / size == v % size ? 1 : 0;
  for (Index c = 0; c < size; ++c) {
    Index best = c;
    for (Index r = c + 1; r < size; ++r)
      best = magnitude(block[r * size + c]) > magnitude(block[best * size + c]) ? r : best;
    const Value pivot = block[best * size + c];
    if (pivot == Value(0)) return false;
    for (Value* const rows : {block, inverse}) {
      for (Index t = 0; t < size; ++t) {
        const Value x = rows[best * size + t] / pivot;
        rows[best * size + t] = rows[c * size + t];
        rows[c * size + t] = x;
      }
    }
    for (Index r = 0; r < size; ++r) {
      const Value factor = r == c ? Value(0) : block[r * size + c];
      for (Index t = 0; t < size; ++t) {
        block[r * size + t] -= factor * block[c * size + t];
        inverse[r * size + t] -= factor * inverse[c * size + t];
      }
    }
  }
  bool finite = true;
  for (Index v = 0; v < size * size; ++v) finite &= isFinite(inverse[v]);
  return finite;
}

/// D^-1, where D has the blocks of the nodes. A singular one stays.
template <class Scalar>
Lines<Scalar> inverseBlocksOf(const Lines<Scalar>& A, const Table<Index>& node) {
  Lines<Scalar> blocks = blockDiagonalOf<Scalar>(node);
  forEach(
      "scaling::invert", blocks.count(), KOKKOS_LAMBDA(Index I) {
        const Index size = blocks[I].length;
        if (blocks[I].index[0] != I) return;
        Wide<Scalar> block[largestScaledNode * largestScaledNode],
            inverse[largestScaledNode * largestScaledNode];
        copyBlock(A, I, size, block);
        if (!invertBlock(block, inverse, size)) return;
        for (Index v = 0; v < size * size; ++v)
          blocks.value(blocks.start(I) + v) = Scalar(inverse[v]);
      });
  return blocks;
}

/// D^-1 A, for those inverse blocks. Collective.
template <class Crs>
Level<Crs> scaledFromTheLeft(const Level<Crs>& level, const Lines<ScalarOf<Crs>>& inverse) {
  using Scalar = ScalarOf<Crs>;
  const Index count = inverse.count();
  const Lines<Scalar> identity = blockDiagonalOf<Scalar>({1, countingUpTo(count)});
  return inBasis(
      level,
      transfersBelow(*level.A, {{identity, contiguousNumbering(level.lines.comm(), count)}, 0},
                     transposed(withoutZeros(inverse), count), level.unknowns));
}

}  // namespace Ifpack2RSAI
