#pragma once

// Where the unknowns are ordered by component, those of a node lie far apart, and perhaps on
// different ranks. Their coordinates bring them together.

#include "multilevel/coarsening/galerkin.hpp"
#include "multilevel/structure/nodes.hpp"

namespace Ifpack2RSAI {

/// Whether rows reach several unknowns at one place, while those that follow each other are at
/// different ones. Collective.
template <class Scalar>
bool hasScatteredNodes(const SquareMatrix<Scalar>& matrix, const Hints<Scalar>& hints) {
  constexpr Index mostCompared = 200;
  if (hints.blockSize > 1 || hints.coordinates.width == 0) return false;
  const Lines<Scalar>& A = matrix.rows;
  const Table<double> x = matrix.halo.withGhosts(hints.coordinates);
  const auto isScattered = KOKKOS_LAMBDA(Index i) {
    const Line<Scalar> row = A[i];
    if (row.length < 2) return -1.0;
    if ((i > 0 && areAtOnePlace(x, i, i - 1)) || (i + 1 < A.count() && areAtOnePlace(x, i, i + 1)))
      return 0.0;
    for (Index t = 1; t < min(row.length, mostCompared); ++t) {
      for (Index s = 0; s < t; ++s) {
        if (areAtOnePlace(x, row.index[s], row.index[t])) return 1.0;
      }
    }
    return 0.0;
  };
  return sampleMean(matrix.comm(), sampleOf(matrix, structure::smallSample), isScattered) > 0.5;
}

/// A number in [0, 1) that tells places apart.
KOKKOS_INLINE_FUNCTION double hashOfPlace(const Table<double>& x, Index i) {
  double hash = 0;
  for (Index d = 0; d < x.width; ++d) {
    const double both[2] = {hash, x[i][d] + 0.0};
    std::uint64_t bits[2];
    memcpy(bits, both, sizeof bits);
    hash = pseudoRandom(bits[0] ^ bits[1] ^ bits[1] >> 32);
  }
  return hash;
}

/// The permutation Q whose rows take the unknowns node by node. Each goes to a bucket that the hash
/// of its place names, and from there to the rank of one unknown of its node. Collective.
template <class Scalar>
DistributedRows<double> orderByNodes(const SquareMatrix<Scalar>& matrix, const Table<double>& x) {
  const Index count = matrix.count();
  const auto n = static_cast<double>(matrix.n);
  Numbering buckets = contiguousNumbering(matrix.comm(), count);
  const auto hash = tabulated<double>(
      "gathering::hash", count, KOKKOS_LAMBDA(Index i) { return hashOfPlace(x, i); });
  const Lines<double> toBuckets{
      converted<Offset>(countingUpTo(count + 1)),
      buckets.enterAll(tabulated<GlobalIndex>(
          "gathering::buckets", count, KOKKOS_LAMBDA(Index i) { return hash(i) * n; })),
      hash};
  Numbering met = matrix.numbering.fresh();
  const Lines<double> inBuckets = transposed(toBuckets, met, buckets, EntryOrder::global);

  // Where ranks own slabs of one component, each then keeps a share of the nodes.
  const GlobalIndices globalOf = met.indices();
  const auto leader = filled("gathering::leaders", met.size(), noIndex);
  forEach(
      "gathering::leaders", count, KOKKOS_LAMBDA(Index b) {
        const Line<double> bucket = inBuckets[b];
        for (Index t = 0; t < bucket.length; ++t) {
          Index mates[structure::largestBlock], size = 0;
          if (leader(bucket.index[t]) != noIndex) continue;
          for (Index s = t; s < bucket.length && size < structure::largestBlock; ++s) {
            if (bucket.value[s] == bucket.value[t]) mates[size++] = bucket.index[s];
          }
          const auto slab = static_cast<GlobalIndex>(
              std::abs(static_cast<double>(globalOf(mates[0]))) * size * size / n);
          for (Index m = 0; m < size; ++m) leader(mates[m]) = mates[slab % size];
        }
      });
  Numbering members = met;
  const Lines<char> byLeader = membersOf(leader, met.size(), met.size());
  const Lines<double> nodes = exportedToOwners<double>(
      {byLeader.start, byLeader.index, filled("gathering::ones", byLeader.entries(), 1.0)}, met,
      members, EntryOrder::global);
  sortLines(nodes, members.indices());
  return {{converted<Offset>(countingUpTo(sizeOf(nodes.index) + 1)), nodes.index, nodes.value},
          members};
}

template <class Crs>
struct OrderedLevel {
  Level<Crs> level;
  Hints<ScalarOf<Crs>> hints;
};

/// The level and its hints, node by node. Collective.
template <class Crs>
OrderedLevel<Crs> gatheredByNodes(const Level<Crs>& level, const Hints<ScalarOf<Crs>>& hints) {
  using Scalar = ScalarOf<Crs>;
  const DistributedRows<double> order = orderByNodes(level.lines, hints.coordinates);
  const Array<Index>& source = order.rows.index;
  const DistributedRows<Scalar> Q{
      {order.rows.start, source, filled("gathering::Q", source.size(), Scalar(1))}, order.columns};
  const DistributedRows<Scalar> P =
      transposeOf(Q, contiguousNumbering(level.lines.comm(), sizeOf(source)));
  const Halo halo(Q.columns);
  return {inBasis(level, transfersBelow(*level.A, {P, 0}, P.rows, {})),
          {0, rowsOf(halo.withGhosts(hints.coordinates), source),
           rowsOf(halo.withGhosts(hints.nullSpace), source),
           rowsOf(halo.withGhosts(hints.fields), source)}};
}

}  // namespace Ifpack2RSAI
