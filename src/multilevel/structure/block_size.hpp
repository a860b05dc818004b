#pragma once

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"
#include "prepare/dense_guard.hpp"

namespace Ifpack2RSAI {

/// Nodes of `size` unknowns, which begin at the places that leave that remainder.
struct Blocks {
  Index size = 1;
  Index remainder = 0;

  KOKKOS_FUNCTION Index componentOf(GlobalIndex index) const {
    return static_cast<Index>(((index - remainder) % size + size) % size);
  }
};

/// What nodes are counted in, for each unknown and ghost: the global indices, or where those have
/// gaps, the places rank after rank. Collective.
template <class Scalar>
GlobalIndices placesOf(const SquareMatrix<Scalar>& A) {
  const GlobalIndices& globalOf = A.globalOf;
  const Index count = A.count();
  using Ends = Several<Largest<GlobalIndex>, 2>;
  auto ends = totalOf<Ends>(
      "findGaps", count, KOKKOS_LAMBDA(Index i, Ends & total) {
        total.join({{{-globalOf(i)}, {globalOf(i)}}});
      });
  ends.reduceOverRanks(A.comm(), Teuchos::REDUCE_MAX);
  if (A.n == 0 || ends.each[0].value + ends.each[1].value < A.n) return globalOf;
  const GlobalIndex first = startsOfRanks(A.comm(), count)[A.comm().getRank()];
  const auto places = tabulated<GlobalIndex>(
      "places", A.numbering.size(), KOKKOS_LAMBDA(Index i) { return first + i; });
  A.halo.update(places);
  return {count, first, {}, places.slice(count, places.size())};
}

/// Whether two rows reach the same nodes, apart from the unknowns that are left out. Both are in
/// global order, so they meet those nodes in the same order.
template <class Scalar, class IsLeftOut>
KOKKOS_FUNCTION bool reachSameNodes(const Line<Scalar>& a, const Line<Scalar>& b,
                                    const GlobalIndices& placeOf, const Blocks& blocks,
                                    const IsLeftOut& isLeftOut) {
  constexpr GlobalIndex none = largestValue<GlobalIndex>;
  const auto next = [&](const Line<Scalar>& row, Index& t, GlobalIndex last) {
    for (; t < row.length; ++t) {
      const GlobalIndex place = placeOf(row.index[t]);
      if (!isLeftOut(row.index[t]) && (place < last || place - blocks.size >= last))
        return place - blocks.componentOf(place);
    }
    return GlobalIndex{none};
  };
  GlobalIndex last = none;
  for (Index s = 0, t = 0;;) {
    const GlobalIndex node = next(a, s, last);
    if (node != next(b, t, last)) return false;
    if ((last = node) == none) return true;
  }
}

/// Such a row fits any others of its node: that of a phase which does not flow there, for one.
template <class Scalar>
KOKKOS_FUNCTION bool staysWithin(const Line<Scalar>& row, Index first, Index size) {
  bool stays = row.length <= size;
  for (Index t = 0; t < row.length && stays; ++t)
    stays = row.index[t] >= first && row.index[t] < first + size;
  return stays;
}

/// The largest blocks in which all rows reach the same nodes. The unknowns and ghosts that
/// `isConstraint` marks, unless it is empty, are not looked at. Collective.
template <class Scalar>
Blocks blocksOf(const SquareMatrix<Scalar>& matrix, const GlobalIndices& placeOf,
                const Array<int>& isConstraint) {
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
        const Index size = tried(c).size, first = i - tried(c).componentOf(placeOf(i));
        if (isLeftOut(i) || A.rows[i].length < 2 || A.rows[i].length > denseLength) return;
        if (first < 0 || first + size > A.rows.count()) return;
        Index others = 0;
        // A row that stays within says nothing of the others, so the first that leaves stands in.
        Index model = i;
        bool all = placeOf(first + size - 1) == placeOf(first) + size - 1;
        for (Index j = first; j < first + size && all; ++j) {
          if (j == i || isLeftOut(j) || A.rows[j].length < 2) continue;
          ++others;
          if (staysWithin(A.rows[model], first, size)) {
            model = j;
          } else {
            all = staysWithin(A.rows[j], first, size) ||
                  reachSameNodes(A.rows[model], A.rows[j], placeOf, tried(c), isLeftOut);
          }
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
