#pragma once

// The near-null space of the finest level, and the nodes and fields that go with it.

#include <bitset>

#include "multilevel/structure/block_size.hpp"
#include "multilevel/unknowns.hpp"

namespace Ifpack2RSAI {

/// The lowest and the highest value along an axis. Collective.
inline std::array<double, 2> rangeOf(const Table<double>& x, Index axis, Index count,
                                     const Comm& comm) {
  using Ends = Several<Largest<double>, 2>;
  auto ends = totalOf<Ends>(
      "findRange", count, KOKKOS_LAMBDA(Index i, Ends & total) {
        total.join({{{-x[i][axis]}, {x[i][axis]}}});
      });
  ends.reduceOverRanks(comm, Teuchos::REDUCE_MAX);
  return {-ends.each[0].value, ends.each[1].value};
}

/// One constant for each unknown of a node, whose place in it is `component`. With as many
/// coordinates as that, the rotations follow. Collective.
template <class Value>
Table<Value> rigidBodyModes(const Comm& comm, Index count, Index size, const Table<int>& component,
                            const Table<double>& x) {
  const bool rotates = x.width == size;
  auto modes = filledTable("nearNull", count, rotates ? size * (size + 1) / 2 : size, Value(0));
  // About a far origin, a rotation would be lost in a translation.
  Kokkos::Array<double, 3> centre{};
  double unit = 1e-300;
  for (Index d = 0; d < size && rotates; ++d) {
    const auto [lowest, highest] = rangeOf(x, d, count, comm);
    centre[d] = highest / 2 + lowest / 2;
    unit = std::max(unit, highest - centre[d]);
  }
  forEach(
      "rigidBodyModes", count, KOKKOS_LAMBDA(Index i) {
        const Index own = *component[i];
        modes[i][own] = 1;
        for (Index a = 0, m = size; a < size && rotates; ++a) {
          for (Index b = a + 1; b < size; ++b, ++m)
            modes[i][m] = (own == a   ? centre[b] - x[i][b]
                           : own == b ? x[i][a] - centre[a]
                                      : 0) /
                          unit;
        }
      });
  return modes;
}

/// Each own unknown's place in its node. Nodes that were given begin with the first own row.
inline Table<int> componentsOf(const Blocks& blocks, bool areGiven, const GlobalIndices& globalOf) {
  return {1, tabulated<int>(
                 "components", globalOf.ownCount, KOKKOS_LAMBDA(Index i) {
                   return areGiven ? i % blocks.size : blocks.componentOf(globalOf(i));
                 })};
}

/// The first unknown of each one's node. A node that is cut between two ranks, as only a detected
/// one can be, becomes two.
inline Table<Index> nodesOf(const Table<int>& component, const GlobalIndices& globalOf) {
  return {1, tabulated<Index>(
                 "nodes", globalOf.ownCount, KOKKOS_LAMBDA(Index i) {
                   while (i > 0 && *component[i] > *component[i - 1] &&
                          globalOf(i) == globalOf(i - 1) + 1)
                     --i;
                   return i;
                 })};
}

/// B over sqrt(max |a_ii|), so that the sums of an aggregate's weighted squares cannot overflow.
/// Collective.
template <class Scalar>
Table<Wide<Scalar>> scaledToDiagonal(const Table<Wide<Scalar>>& B, const SquareMatrix<Scalar>& A) {
  const Array<Scalar>& diagonal = A.diagonal;
  const double largest = largestOf<double>(
      "largestDiagonal", A.count(), KOKKOS_LAMBDA(Index i) { return magnitude(diagonal(i)); });
  const double scale = 1 / std::sqrt(std::max(maxOverRanks(A.comm(), largest), 1e-300));
  return {B.width, tabulated<Wide<Scalar>>(
                       "nearNull", B.values.size(),
                       KOKKOS_LAMBDA(Offset v) { return B.values(v) * scale; })};
}

/// Of a table of one column. Collective.
template <class Value>
bool isPositive(const Table<Value>& b, const Numbering& rows) {
  return !onAnyRank(rows.comm(), anyOf(
                                     "checkSigns", rows.ownCount(), KOKKOS_LAMBDA(Index i) {
                                       return !(realPart(*b[i]) > 0) || imaginaryPart(*b[i]) != 0;
                                     }));
}

/// One bit for each field, as far as they go.
struct FieldSet {
  KOKKOS_FUNCTION void join(const FieldSet& other) { bits |= other.bits; }
  std::uint64_t bits = 0;
};

/// How many different fields there are. Collective.
inline std::int64_t fieldCount(const Table<int>& field, const Numbering& rows) {
  if (field.width == 0) return 1;
  auto present = totalOf<FieldSet>(
      "countFields", rows.ownCount(),
      KOKKOS_LAMBDA(Index i, FieldSet & set) { set.bits |= std::uint64_t{1} << (*field[i] & 63); });
  for (const FieldSet& other : gatherAll(rows.comm(), std::vector{present})) present.join(other);
  return static_cast<std::int64_t>(std::bitset<64>(present.bits).count());
}

}  // namespace Ifpack2RSAI
