#pragma once

#include "multilevel/coarsening/constants.hpp"
#include "multilevel/coarsening/rooting.hpp"
#include "prepare/dense_guard.hpp"
#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
struct NodeAggregates {
  /// With the ghosts. The near-null space is zero where the diagonal dominates, as at a fixed wall.
  Unknowns<Scalar> unknowns;
  Couplings strong;       ///< The first unknown of a node stands for it.
  Aggregates aggregates;  ///< Of all unknowns.
};

/// The roles of the own unknowns. It clears the near-null space where they have none.
template <class Scalar>
Array<Role> rolesOf(const SquareMatrix<Scalar>& matrix, const Table<Wide<Scalar>>& nearNull) {
  const SquareLines<Scalar>& A = matrix;
  const auto scale = tabulated<double>(
      "roles::scale", sizeOf(A.diagonal), KOKKOS_LAMBDA(Index i) {
        return A.diagonal(i) == Scalar(0)
                   ? 0
                   : 1 / std::sqrt(static_cast<double>(magnitude(A.diagonal(i))));
      });
  const Index denseLength = LineLengths(matrix.n, matrix.nnz).dense;
  return tabulated<Role>(
      "roles", matrix.count(), KOKKOS_LAMBDA(Index i) {
        const Line<Scalar> row = A.rows[i];
        double all = 0;
        for (Index t = 0; t < row.length; ++t) all += magnitude(row.value[t]) * scale(row.index[t]);
        if (all * scale(i) > 1 + coarsening::dominatedShare)
          return row.length > denseLength ? Role::alone : Role::member;
        for (Index m = 0; m < nearNull.width; ++m) nearNull[i][m] = 0;
        return Role::none;
      });
}

/// The first unknown of the node of each unknown and ghost. `nodes`, which is the numbering of the
/// halo, learns those that are new. Collective.
inline Table<Index> nodesWithGhosts(const Table<Index>& node, const Halo& halo, Numbering& nodes) {
  const GlobalIndices globalOf = nodes.ownership().indices;
  Table<Index> all{1, extended(node.values, halo.ownCount, halo.size, noIndex)};
  const Array<Index>& served = halo.servedOnDevice;
  const auto firstOfServed = tabulated<GlobalIndex>(
      "nodes::first", sizeOf(served),
      KOKKOS_LAMBDA(Index s) { return globalOf(*node[served(s)]); });
  const std::vector<GlobalIndex> firsts = halo.toOwners.reverse(toVector(firstOfServed));
  std::vector<Index> numbers(firsts.size());
  for (Offset g = 0; g < firsts.size(); ++g)
    numbers[g] = nodes.enter({firsts[g], nodes.addressOf(halo.ghosts[g]).owner});
  scatter(numbers, all.values, halo.ghostsOnDevice);
  return all;
}

/// The weight between nodes I and J is the energy of the constants between them, -b_I^H A_IJ b_J.
/// That has a sign, unlike the norm of a block, and so tells the positive couplings of a stretched
/// cell from the strong ones.
template <class Scalar>
Lines<double> nodeWeightsOf(const SquareLines<Scalar>& A, const Unknowns<Scalar>& known,
                            const Array<Role>& role) {
  using Value = Wide<Scalar>;
  const Index count = A.rows.count(), constants = min(known.blockSize, known.nearNull.width);
  const bool hasNodes = known.node.width > 0;
  const auto endOf = KOKKOS_LAMBDA(Index I) {
    Index end = role(I) == Role::member ? I + 1 : I;
    while (hasNodes && end > I && end < count && known.nodeOf(end) == I) ++end;
    return end;
  };
  const auto writeLine = KOKKOS_LAMBDA(Index I, LineWriter<double> & line) {
    const Table<Value>& B = known.nearNull;
    for (Index i = I, end = endOf(I); i < end; ++i) {
      const Line<Scalar> row = A.rows[i];
      const Value sign = -inversePhase(Value(A.diagonal(i)));
      for (Index t = 0; t < row.length; ++t) {
        const Index j = row.index[t], J = known.nodeOf(j);
        Value alike = conjugate(B[i][0]) * B[j][0];
        for (Index m = 1; m < constants; ++m) alike += conjugate(B[i][m]) * B[j][m];
        if (J == I || role(J) != Role::member || alike == Value(0) || !known.areAlike(i, j))
          continue;
        const double weight = realPart(sign * Value(row.value[t]) * alike);
        hasNodes ? line.accumulate(J, weight) : line.add(J, weight);
      }
    }
  };
  return writtenLines<double>(
      "couplings", count,
      KOKKOS_LAMBDA(Index I) { return A.rows.start(endOf(I)) - A.rows.start(I); }, writeLine,
      hasNodes ? sizeOf(role) : 0);
}

/// Aggregates the nodes by the symmetric matrix A. Collective.
template <class Scalar>
NodeAggregates<Scalar> nodeAggregatesOf(const SquareMatrix<Scalar>& A,
                                        const Unknowns<Scalar>& own) {
  const Index count = A.count(), k = own.nearNull.width;
  const bool hasNodes = own.node.width > 0;
  Numbering nodes = A.numbering;
  Unknowns<Scalar> known = own;
  known.nearNull.values =
      extended(own.nearNull.values, Offset{1} * count * k, Offset{1} * nodes.size() * k);
  const Array<Role> ofUnknown = rolesOf(A, known.nearNull);
  A.halo.update(known.nearNull.values, k);
  known.field = A.halo.withGhosts(own.field);
  if (hasNodes) known.node = nodesWithGhosts(own.node, A.halo, nodes);

  // The first unknown of a node takes the highest role of them all, and the others have none.
  const auto role = tabulated<Role>(
      "nodes::roles", nodes.size(), KOKKOS_LAMBDA(Index I) {
        Role highest = Role::none;
        for (Index i = I; i < count && known.nodeOf(i) == I; ++i)
          highest = max(highest, ofUnknown(i));
        return highest;
      });
  const Halo halo = hasNodes ? Halo(nodes) : A.halo;
  halo.update(role);
  const Couplings strong = strongPartOf({nodes, halo, nodeWeightsOf(A, known, role), role},
                                        halo.withGhosts(own.coordinates), coarsening::strongShare);
  const Aggregates aggregates = rootedAggregates(strong, k);
  const Array<Index>& of = aggregates.of;
  forEach(
      "nodes::spread", hasNodes ? A.numbering.size() : 0, KOKKOS_LAMBDA(Index i) {
        if (known.nodeOf(i) != i) of(i) = of(known.nodeOf(i));
      });
  return {known, strong, aggregates};
}

}  // namespace Ifpack2RSAI
