#pragma once

// The pressure of a reservoir: the one unknown of a cell that diffuses in all its equations.

#include "multilevel/basis/node_scaling.hpp"
#include "multilevel/structure/nodes.hpp"

namespace Ifpack2RSAI {

/// The component, if there is one, on which nearly every row that leaves its node depends as on a
/// potential: with one sign at the other nodes, and the opposite at its own. Collective.
template <class Scalar>
std::optional<int> pressureOf(const SquareMatrix<Scalar>& matrix, const Nodes& nodes) {
  constexpr double nearlyAll = 0.8;
  if (nodes.size == 1 || nodes.size > structure::largestBlock) return std::nullopt;
  const SquareLines<Scalar>& A = matrix;
  const Table<int> component = matrix.halo.withGhosts(nodes.component);
  const Table<Index>& node = nodes.node;
  const Array<Index> sample = sampleOf(matrix, structure::smallSample * nodes.size);
  std::optional<int> pressure;
  double most = nearlyAll;
  for (int c = 0; c < nodes.size; ++c) {
    const auto diffuses = KOKKOS_LAMBDA(Index i) {
      const Index I = *node[i], end = endOfNode(node, I);
      const Line<Scalar> row = A.rows[i];
      double own = 0, sum = 0, size = 0;
      bool leaves = false;
      Index pulls = 0;
      for (Index t = 0; t < row.length; ++t) {
        const Index j = row.index[t];
        const double a = *component[j] == c ? realPart(row.value[t]) : 0;
        const bool isOwn = j >= I && j < end;
        leaves |= !isOwn;
        pulls += !isOwn && a != 0 ? 1 : 0;
        (isOwn ? own : sum) += a;
        size += isOwn ? 0 : std::abs(a);
      }
      // Multipoint fluxes have some entries of the other sign. A single one is a gradient.
      const bool isPulled = pulls > 1 && own * sum < 0 && std::abs(sum) > size / 2 &&
                            std::abs(own) > 0.9 * std::abs(sum);
      return !leaves ? -1.0 : isPulled ? 1.0 : 0.0;
    };
    // What is carried downstream has that form too, but acts one way only.
    const auto isMutual = KOKKOS_LAMBDA(Index i) {
      double all = 0, both = 0;
      A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
        all += *component[j] == c ? 1 : 0;
        both += *component[j] == c && out != Scalar(0) && in != Scalar(0) ? 1 : 0;
      });
      return *component[i] == c && all > 0 ? both / all : -1;
    };
    const double share = sampleMean(matrix.comm(), sample, diffuses);
    if (share <= most || sampleMean(matrix.comm(), sample, isMutual) < 0.6) continue;
    most = share;
    pressure = c;
  }
  return pressure;
}

/// For each own unknown, 0 if it is the pressure of its node, and else 1. A node that has no such
/// component, as a well may not, takes its first unknown.
inline Table<int> pressureFieldOf(const Nodes& nodes, int pressure) {
  return {1, tabulated<int>(
                 "pressure::field", sizeOf(nodes.node.values), KOKKOS_LAMBDA(Index i) {
                   const Index I = *nodes.node[i];
                   Index chosen = I;
                   for (Index j = I, end = endOfNode(nodes.node, I); j < end; ++j)
                     chosen = *nodes.component[j] == pressure ? j : chosen;
                   return chosen == i ? 0 : 1;
                 })};
}

/// The weights with which the rows of D^-1 A add up to the pressure equation of their node.
///
/// The fluxes cancel in the sums of the columns, so weights that take the saturations out of those
/// give an equation that conserves volume, which levels solve best. Where the fluxes do not cancel,
/// as at a well, the block of the node stands in. Collective.
template <class Scalar>
Table<double> pressureWeightsOf(const SquareMatrix<Scalar>& matrix, const Nodes& nodes,
                                const Table<int>& field) {
  constexpr Index most = structure::largestBlock;
  const SquareLines<Scalar>& A = matrix;
  const Table<int> component = matrix.halo.withGhosts(nodes.component);
  auto weights = filledTable("pressure::weights", matrix.count(), 1, 0.0);
  // A trace of the block keeps the weights defined in a steady state.
  constexpr double theta = 1e-6;
  forEach(
      "pressure::weights", matrix.count(), KOKKOS_LAMBDA(Index I) {
        const Index size = endOfNode(nodes.node, I) - I;
        if (size == 0) return;
        Wide<Scalar> D[most * most];
        double sums[most * most] = {}, inverse[most * most], left = 0, all = 0;
        copyBlock(A.rows, I, size, D);
        Index p = 0;
        for (Index c = 0; c < size; ++c) {
          p = *field[I + c] == 0 ? c : p;
          const Line<Scalar> column = A.columns[I + c];
          for (Index t = 0; t < column.length; ++t) {
            const Index r = *component[column.index[t]] - *component[I];
            if (r >= 0 && r < size) sums[r * size + c] += realPart(column.value[t]);
          }
        }
        for (Index r = 0; r < size; ++r) {
          left += std::abs(sums[r * size + p]);
          all += magnitude(D[r * size + p]);
        }
        for (Index v = 0; v < size * size; ++v) {
          const double ofBlock = v % size == p || left > all / 10 ? 1 : theta;
          sums[v] += ofBlock * (realPart(D[v]) - sums[v]);
        }
        *weights[I + p] = 1;
        if (!invertBlock(sums, inverse, size)) return;
        const double* const w = &inverse[Offset{1} * p * size];
        double largest = 0;
        for (Index r = 0; r < size; ++r) largest = max(largest, std::abs(w[r]));
        for (Index c = 0; c < size; ++c) {
          *weights[I + c] = 0;
          for (Index r = 0; r < size; ++r)
            *weights[I + c] += w[r] / largest * realPart(D[r * size + c]);
        }
      });
  return weights;
}

}  // namespace Ifpack2RSAI
