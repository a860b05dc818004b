#pragma once

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"
#include "prepare/dense_guard.hpp"

namespace Ifpack2RSAI {

/// Nodes of `size` unknowns, which begin at the global indices that leave that remainder.
struct Blocks {
  Index size = 1;
  Index remainder = 0;

  KOKKOS_FUNCTION Index componentOf(GlobalIndex index) const {
    return static_cast<Index>(((index - remainder) % size + size) % size);
  }
};

/// Whether two rows reach the same nodes, apart from the unknowns that are left out. Both are in
/// global order, so the nodes that they reach come in order too.
template <class Scalar, class IsLeftOut>
KOKKOS_FUNCTION bool reachSameNodes(const SquareLines<Scalar>& A, Index i, Index j,
                                    const Blocks& blocks, const IsLeftOut& isLeftOut) {
  const auto next = [&](const Line<Scalar>& row, Index& t, GlobalIndex from) {
    while (t < row.length && (isLeftOut(row.index[t]) || A.globalOf(row.index[t]) < from)) ++t;
    if (t == row.length) return GlobalIndex{largestValue<GlobalIndex>};
    const GlobalIndex global = A.globalOf(row.index[t]);
    return global - blocks.componentOf(global);
  };
  GlobalIndex from = smallestValue<GlobalIndex>;
  for (Index s = 0, t = 0;; from += blocks.size) {
    if (const GlobalIndex node = next(A.rows[i], s, from);
        node != (from = next(A.rows[j], t, from)))
      return false;
    if (s == A.rows[i].length) return true;
  }
}

/// The largest blocks in which all rows reach the same nodes. The unknowns and ghosts that
/// `isConstraint` marks, unless it is empty, are not looked at. Collective.
template <class Scalar>
Blocks blocksOf(const SquareMatrix<Scalar>& matrix, const Array<int>& isConstraint) {
  std::vector<Blocks> candidates;
  for (Index size = structure::largestBlock; size > 1; --size) {
    for (Index remainder = 0; remainder < size; ++remainder)
      candidates.push_back({size, remainder});
  }
  const SquareLines<Scalar>& A = matrix;
  const Array<Blocks> tried = toArray(candidates);
  const Array<Index> sample = sampleOf(matrix, structure::smallSample);
  const Index denseLength = LineLengths(matrix.n, matrix.nnz).dense;
  // For each candidate, the rows that were seen, and those that were like the others of their node.
  const auto counts = filledTable("blocks::counts", sizeOf(tried), 2, 0);
  forEach(
      "blocks::compare", sizeOf(sample) * sizeOf(tried), KOKKOS_LAMBDA(Index pair) {
        const auto isLeftOut = [&](Index j) {
          return isConstraint.size() > 0 && isConstraint(j) != 0;
        };
        const Index i = sample(pair / sizeOf(tried)), c = pair % sizeOf(tried);
        const Index size = tried(c).size, first = i - tried(c).componentOf(A.globalOf(i));
        if (isLeftOut(i) || A.rows[i].length < 2 || A.rows[i].length > denseLength) return;
        if (first < 0 || first + size > A.rows.count()) return;
        Index others = 0;
        bool all = A.globalOf(first + size - 1) == A.globalOf(first) + size - 1;
        for (Index j = first; j < first + size && all; ++j) {
          if (j == i || isLeftOut(j) || A.rows[j].length < 2) continue;
          ++others;
          all = reachSameNodes(A, i, j, tried(c), isLeftOut);
        }
        Kokkos::atomic_add(&counts[c][0], 1);
        Kokkos::atomic_add(&counts[c][1], all && others > 0 ? 1 : 0);
      });
  std::vector<int> totals = toVector(counts.values);
  std::vector<int*> sums(totals.size());
  std::iota(sums.begin(), sums.end(), totals.data());
  reduceInPlace(matrix.comm(), Teuchos::REDUCE_SUM, sums);

  for (Offset c = 0; c < candidates.size(); c += candidates[c].size) {
    std::vector<Blocks> fitting;
    for (Offset r = c; r < c + candidates[c].size; ++r) {
      if (totals[2 * r + 1] > structure::alikeShare * totals[2 * r])
        fitting.push_back(candidates[r]);
    }
    // In a band, or a full matrix, it does not matter where a block begins.
    if (!fitting.empty() && static_cast<Index>(fitting.size()) < candidates[c].size)
      return fitting.front();
  }
  return {};
}

}  // namespace Ifpack2RSAI
