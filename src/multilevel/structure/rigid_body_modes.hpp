#pragma once

// The near-null space of a matrix with nodes: a constant in each component, and the rotations that
// a sample of the rows bears out. Those tell a solid from a shell, a plate or a frame, in any order
// and sign of the unknowns.

#include "multilevel/structure/near_null_space.hpp"
#include "multilevel/structure/nodes.hpp"

namespace Ifpack2RSAI {

/// For each component, a constant and a slope along each axis.
using AffineField = double[structure::largestBlock][4];

/// What row i does to the affine fields: the sums of a_ij (1, x_j - x_i) over each component, and
/// those of their magnitudes.
struct RowMoments {
  double misfitOf(int c) const { return size[c][0] > 0 ? std::abs(sum[c][0]) / size[c][0] : 0; }

  int component;
  AffineField sum, size;
};

/// Of a sample of the rows that are coupled to others, on every rank. Collective.
template <class Scalar>
std::vector<RowMoments> momentsOf(const SquareMatrix<Scalar>& matrix, const Nodes& nodes,
                                  const Table<double>& coordinates) {
  const SquareLines<Scalar>& A = matrix;
  const Array<Index> sample = sampleOf(matrix, structure::smallSample / 2 * nodes.size);
  const Table<int> component = matrix.halo.withGhosts(nodes.component);
  const Table<double> x = matrix.halo.withGhosts(coordinates);
  std::vector<RowMoments> own = toVector(tabulated<RowMoments>(
      "modes::moments", sizeOf(sample), KOKKOS_LAMBDA(Index s) {
        const Index i = sample(s);
        const Line<Scalar> row = A.rows[i];
        const bool counts = row.length > 1 && A.diagonal(i) != Scalar(0);
        RowMoments moments{counts ? *component[i] : noIndex, {}, {}};
        for (Index t = 0; t < row.length; ++t) {
          const Index j = row.index[t];
          if (A.diagonal(j) == Scalar(0)) continue;
          for (Index d = 0; d <= x.width; ++d) {
            const double term = realPart(inversePhase(A.diagonal(i)) * row.value[t]) *
                                (d == 0 ? 1 : x[j][d - 1] - x[i][d - 1]);
            moments.sum[*component[j]][d] += term;
            moments.size[*component[j]][d] += std::abs(term);
          }
        }
        return moments;
      }));
  const auto isFixed = [](const RowMoments& row) { return row.component == noIndex; };
  own.erase(std::remove_if(own.begin(), own.end(), isFixed), own.end());
  return gatherAll(matrix.comm(), own);
}

/// Whether component b acts on the rows of a through derivatives, as in a solid, and not at all or
/// by its values, as in a reaction.
bool areCoupledAsInASolid(const std::vector<RowMoments>& rows, int a, int b);

/// Whether the rows annihilate a constant in each component, and not only the sum of those.
bool haveSeparateConstants(const std::vector<RowMoments>& rows, Index size);

struct Mode {
  AffineField field = {};
  bool isFree = false;  ///< Whether it is a rotation that no unknown measures.
};

struct Modes {
  std::vector<Mode> all;
  Index constants = 0;  ///< So many come first, and the others turn.
  bool hasAngles =
      false;  ///< Whether a component is one, even if no coordinates show how it turns.
};

/// For nodes of that size, with coordinates of so many dimensions, which may be 0.
Modes modesOf(const std::vector<RowMoments>& rows, Index size, Index dimensions);

/// One for each component, for nodes of any size.
template <class Value>
Table<Value> constantsOf(const Nodes& nodes) {
  const Table<int>& component = nodes.component;
  auto B = filledTable("nearNull", sizeOf(component.values), nodes.size, Value(0));
  forEach(
      "constants", sizeOf(component.values), KOKKOS_LAMBDA(Index i) { B[i][*component[i]] = 1; });
  return B;
}

/// Their values at the own unknowns. Collective.
template <class Value>
Table<Value> tabulatedModes(const Comm& comm, const Modes& modes, const Table<int>& component,
                            const Table<double>& x) {
  const Index count = sizeOf(component.values);
  const Array<Mode> all = toArray(modes.all);
  const Index dimensions = modes.constants < sizeOf(all) ? x.width : 0;
  // About a far origin, a rotation would be lost in a translation.
  Kokkos::Array<double, 3> centre{}, reach{};
  for (Index d = 0; d < dimensions; ++d) {
    const auto [lowest, highest] = rangeOf(x, d, count, comm);
    centre[d] = highest / 2 + lowest / 2;
    reach[d] = highest - centre[d];
  }
  auto B = filledTable("nearNull", count, sizeOf(all), Value(0));
  forEach(
      "rigidBodyModes", count, KOKKOS_LAMBDA(Index i) {
        for (Index m = 0; m < B.width; ++m) {
          const double* const field = all(m).field[*component[i]];
          double value = field[0];
          for (Index d = 0; d < dimensions; ++d) value += field[1 + d] * (x[i][d] - centre[d]);
          // A solid's rotation has no unit of its own, and must not overflow.
          B[i][m] =
              value / (all(m).isFree ? max(max(reach[0], reach[1]), max(reach[2], 1e-300)) : 1);
        }
      });
  return B;
}

}  // namespace Ifpack2RSAI
