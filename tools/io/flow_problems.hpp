#pragma once

// Finite-volume model problems. The last axis of a grid runs fastest.

#include <cstdint>
#include <functional>
#include <vector>

#include "io/local_rows.hpp"

namespace Ifpack2RSAI::io {

using RowCells = std::vector<LocalRows<double>::Cell>;

/// Appends the entries of a row, in the order of their columns.
using RowWriter = std::function<void(std::int64_t row, RowCells& cells)>;

inline void append(RowCells& cells, std::int64_t column, double value) {
  cells.push_back({static_cast<std::int32_t>(column), value});
}

/// n^3 rows: the Laplacian on seven points, with 6 on its diagonal and u = 0 beyond the walls.
RowWriter laplace(std::int64_t n);

/// n^2 rows: heat that one vortex carries round a square with cold walls.
RowWriter recirculation(std::int64_t n, double viscosity);

/// 3 n^2 rows: two velocities that each move as that heat does, and then a pressure, whose
/// diagonal block is empty.
RowWriter oseen(std::int64_t n, double viscosity);

/// n^3 rows, of which it writes only `rows`: pressure in random layered rock, with closed walls and
/// a well along two edges.
RowWriter reservoir(std::int64_t n, std::uint32_t seed, RowRange rows);

}  // namespace Ifpack2RSAI::io
