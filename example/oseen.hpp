#pragma once

// The Oseen problem of the block examples: flow in a square, linearised about one vortex.
//
//   | F  Bt | | u |   | f |
//   | B  C  | | p | = | 0 |

#include <utility>
#include <vector>

#include "support.hpp"

namespace example {

/// Finite volumes on n by n cells, with upwind transport and viscosity 0.01. All the first
/// velocities are numbered first, then all the second, then the pressures. C is zero.
class Oseen {
 public:
  using Index = Matrix::global_ordinal_type;
  using Map = Matrix::map_type;

  explicit Oseen(Index n) : n_(n), cells_(n * n) {
    const Fields velocity = fields(0, 2);
    const Fields pressure = fields(2, 1);
    const Fields all = fields(0, 3);
    F = block(velocity, velocity);
    Bt = block(velocity, pressure);
    B = block(pressure, velocity);
    C = block(pressure, pressure);
    A = block(all, all);
  }

  RCP<const Matrix> F, Bt, B, C;
  RCP<const Matrix> A;  ///< The whole system. Each rank has its velocities before its pressures.

  /// A rough force, the same on any number of ranks, and no source of mass.
  RCP<Vectors> rightHandSide() const {
    const auto b = Teuchos::rcp(new Vectors(A->getRangeMap(), 1));
    const auto map = F->getRowMap();
    for (auto local = map->getMinLocalIndex(); local <= map->getMaxLocalIndex(); ++local) {
      const Index row = map->getGlobalElement(local);
      b->replaceGlobalValue(row, 0, 1 + std::sin(static_cast<double>(row)));
    }
    return b;
  }

  /// Views of the two parts of the whole system's vectors.
  RCP<Vectors> velocityOf(Vectors& whole) const {
    return whole.offsetViewNonConst(F->getRowMap(), 0);
  }
  RCP<Vectors> pressureOf(Vectors& whole) const {
    const auto pressures = C->getRowMap();
    return whole.offsetViewNonConst(pressures, 2 * ownedBy(*pressures));
  }

 private:
  using Row = std::vector<std::pair<Index, double>>;

  /// Consecutive fields, numbered from 0 in `map` and from `offset` in the whole system.
  struct Fields {
    RCP<const Map> map;
    Index offset;
  };

  static std::size_t ownedBy(const Map& map) { return map.getMyGlobalIndices().extent(0); }

  Fields fields(Index first, Index count) const {
    const Map cells(cells_, 0, Tpetra::getDefaultComm());
    Teuchos::Array<Index> own;
    for (Index field = 0; field < count; ++field) {
      for (Index cell = cells.getMinGlobalIndex(); cell <= cells.getMaxGlobalIndex(); ++cell) {
        own.push_back(field * cells_ + cell);
      }
    }
    return {Teuchos::rcp(new Map(count * cells_, own(), 0, cells.getComm())), first * cells_};
  }

  RCP<const Matrix> block(const Fields& rows, const Fields& columns) const {
    const auto matrix = Teuchos::rcp(new Matrix(rows.map, 7));
    for (auto local = rows.map->getMinLocalIndex(); local <= rows.map->getMaxLocalIndex();
         ++local) {
      const Index row = rows.map->getGlobalElement(local);
      for (auto [column, value] : entriesOf(rows.offset + row)) {
        column -= columns.offset;
        if (column < 0 || column > columns.map->getMaxAllGlobalIndex()) continue;
        matrix->insertGlobalValues(row, 1, &value, &column);
      }
    }
    matrix->fillComplete(columns.map, rows.map);
    return matrix;
  }

  Row entriesOf(Index row) const {
    const Index field = row / cells_;
    const Index cell = row % cells_;
    const Index place[] = {cell / n_, cell % n_};
    const Index stride[] = {n_, 1};
    const double h = 2 / static_cast<double>(n_);
    if (field < 2) {
      Row entries = transport(row, place[0], place[1]);
      entries.emplace_back(2 * cells_ + cell, h);
      if (place[field] < n_ - 1) entries.emplace_back(2 * cells_ + cell + stride[field], -h);
      return entries;
    }
    Row entries = {{row, 0.0}};  // Gives C a pattern to add to.
    for (Index axis = 0; axis < 2; ++axis) {
      entries.emplace_back(axis * cells_ + cell, h);
      if (place[axis] > 0) entries.emplace_back(axis * cells_ + cell - stride[axis], -h);
    }
    return entries;
  }

  /// The row of F for a velocity in cell (i, j).
  Row transport(Index row, Index i, Index j) const {
    constexpr double viscosity = 0.01;
    Row entries;
    double diagonal = 0;
    const auto face = [&](bool isWall, Index neighbour, double outflow) {
      diagonal += viscosity + std::max(outflow, 0.0);
      if (!isWall) entries.emplace_back(neighbour, std::min(outflow, 0.0) - viscosity);
    };
    face(i == 0, row - n_, stream(i, j) - stream(i, j + 1));
    face(j == n_ - 1, row + 1, stream(i, j + 1) - stream(i + 1, j + 1));
    face(i == n_ - 1, row + n_, stream(i + 1, j + 1) - stream(i + 1, j));
    face(j == 0, row - 1, stream(i + 1, j) - stream(i, j));
    entries.emplace_back(row, diagonal);
    return entries;
  }

  /// The vortex's stream function, at a corner of the cells.
  double stream(Index i, Index j) const {
    const double x = 2 * static_cast<double>(i) / static_cast<double>(n_) - 1;
    const double y = 2 * static_cast<double>(j) / static_cast<double>(n_) - 1;
    return (1 - x * x) * (1 - y * y);
  }

  Index n_;
  Index cells_;
};

}  // namespace example
