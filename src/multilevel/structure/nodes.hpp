#pragma once

// Which unknowns make a node, and which component of it each is.

#include "multilevel/structure/block_size.hpp"
#include "multilevel/structure/hints.hpp"

namespace Ifpack2RSAI {

struct Nodes {
  Index size = 1;  ///< The most unknowns of a node. With 1, the tables have no width.
  Table<Index> node = {};
  Table<int> component = {};
};

KOKKOS_INLINE_FUNCTION bool areAtOnePlace(const Table<double>& x, Index i, Index j) {
  bool isSame = true;
  for (Index d = 0; d < x.width; ++d) isSame &= x[i][d] == x[j][d];
  return isSame;
}

/// For each unknown, the first of its run, in which each continues(i) the one before. The search
/// ends after `longest` steps.
template <class Continues>
Table<Index> runsOf(Index count, Index longest, const Continues& continues) {
  return {1, tabulated<Index>(
                 "nodes", count, KOKKOS_LAMBDA(Index i) {
                   const Index least = max(i - longest, 0);
                   while (i > least && continues(i)) --i;
                   return i;
                 })};
}

/// Nodes that were given begin with the first own row. One that is cut between two ranks, as only a
/// detected one can be, becomes two.
inline Nodes nodesOfBlocks(const Blocks& blocks, bool areGiven, const GlobalIndices& placeOf) {
  if (blocks.size == 1) return {};
  const auto component = tabulated<int>(
      "components", placeOf.ownCount, KOKKOS_LAMBDA(Index i) {
        return areGiven ? i % blocks.size : blocks.componentOf(placeOf(i));
      });
  const auto continues = KOKKOS_LAMBDA(Index i) {
    return component(i) > component(i - 1) && placeOf(i) == placeOf(i - 1) + 1;
  };
  return {blocks.size, runsOf(placeOf.ownCount, blocks.size, continues), {1, component}};
}

/// A node of a solid that lacks an unknown, as on a roller, does not show which. Each of the others
/// is the component to which whole nodes pull it most. Collective.
template <class Scalar>
Table<int> componentsByCoupling(const SquareMatrix<Scalar>& matrix, const Nodes& nodes) {
  const SquareLines<Scalar>& A = matrix;
  const auto ofWhole = tabulated<int>(
      "components::whole", matrix.numbering.size(), KOKKOS_LAMBDA(Index i) {
        const Index I = i < A.rows.count() ? *nodes.node[i] : i;
        return endOfNode(nodes.node, I) - I == nodes.size ? *nodes.component[i] : noIndex;
      });
  matrix.halo.update(ofWhole);
  return {1, tabulated<int>(
                 "components", matrix.count(), KOKKOS_LAMBDA(Index i) {
                   const Line<Scalar> row = ofWhole(i) == noIndex ? A.rows[i] : Line<Scalar>{};
                   double pull[3] = {};
                   for (Index t = 0; t < row.length; ++t) {
                     if (const int c = ofWhole(row.index[t]); c != noIndex)
                       pull[c] -= realPart(inversePhase(A.diagonal(i)) * row.value[t]);
                   }
                   int best = *nodes.component[i];
                   for (int c = 0; c < nodes.size; ++c) best = pull[c] > pull[best] ? c : best;
                   return best;
                 })};
}

/// The nodes that a row of coordinates for each unknown shows, or else fields that count up again
/// and again. They may differ in size. Collective.
template <class Scalar>
Nodes nodesOfHints(const SquareMatrix<Scalar>& matrix, const Hints<Scalar>& hints) {
  constexpr Index largest = structure::largestBlock;
  const Table<double>& x = hints.coordinates;
  const Table<int>& field = hints.fields;
  const Array<Scalar>& diagonal = matrix.diagonal;
  const Index count = matrix.count();
  if (x.width + field.width == 0) return {};
  const Table<Index> node = runsOf(
      count, largest, KOKKOS_LAMBDA(Index i) {
        // A multiplier has no place of its own, so its coordinates may be any.
        return x.width > 0 ? areAtOnePlace(x, i, i - 1) && diagonal(i) != Scalar(0)
                           : *field[i] > *field[i - 1];
      });
  const auto followers = sumOf(
      "nodes::count", count, KOKKOS_LAMBDA(Index i) { return *node[i] != i; });
  if (3 * sumOverRanks(matrix.comm(), followers) <= matrix.n) return {};

  // The longest node, the highest field of a row that is no constraint, and whether a field
  // repeats.
  using Highest = Several<Largest<int>, 3>;
  auto highest = totalOf<Highest>(
      "nodes::sizes", count, KOKKOS_LAMBDA(Index i, Highest & total) {
        const bool counts = field.width > 0 && diagonal(i) != Scalar(0);
        int repeats = 0;
        for (Index j = *node[i]; j < i && counts; ++j) repeats |= *field[j] == *field[i] ? 1 : 0;
        total.join({{{i - *node[i] + 1}, {counts ? *field[i] : 0}, {repeats}}});
      });
  highest.reduceOverRanks(matrix.comm(), Teuchos::REDUCE_MAX);
  const Index longest = highest.each[0].value, fields = highest.each[1].value + 1;
  if (longest > largest) return {};
  const bool areFields = fields > 1 && fields <= largest && highest.each[2].value == 0;
  const bool mayBeCut = matrix.comm().getRank() > 0;
  Nodes nodes{areFields ? fields : longest, node};
  nodes.component = {1, tabulated<int>(
                            "components", count, KOKKOS_LAMBDA(Index i) {
                              if (areFields) return min(*field[i], fields - 1);
                              const Index I = *node[i];
                              return i - I +
                                     (mayBeCut && I == 0 ? longest - endOfNode(node, 0) : 0);
                            })};
  if (!areFields && longest <= 3) nodes.component = componentsByCoupling(matrix, nodes);
  return nodes;
}

}  // namespace Ifpack2RSAI
