#include "io/flow_problems.hpp"

#include <array>
#include <cmath>

#include "io/random_field.hpp"

namespace Ifpack2RSAI::io {
namespace {

/// One side of a cell. Transport is upwind, and u is 0 beyond a wall.
struct Face {
  std::int64_t neighbour = 0;
  bool isWall = false;
  double conductance = 0;
  double outflow = 0;
};

/// The faces are in the order of their neighbours, so half of them come before the cell.
template <std::size_t count>
void appendBalance(std::int64_t cell, const std::array<Face, count>& faces, double sink,
                   RowCells& cells) {
  double loss = sink;
  for (const Face& face : faces) loss += face.conductance + std::max(face.outflow, 0.0);
  for (std::size_t k = 0; k < count; ++k) {
    if (k == count / 2) append(cells, cell, loss);
    const Face& face = faces[k];
    if (!face.isWall) append(cells, face.neighbour, std::min(face.outflow, 0.0) - face.conductance);
  }
}

/// `row` may lie in any block of n^2 rows, and its columns then lie in the same.
void appendVortexRow(std::int64_t n, double viscosity, std::int64_t row, RowCells& cells) {
  const std::int64_t i = row / n % n;
  const std::int64_t j = row % n;
  const auto bump = [n](std::int64_t corner) {
    const double x = static_cast<double>(2 * corner - n) / static_cast<double>(n);
    return 1 - x * x;
  };
  // The flow through a face is the difference of the stream function at its ends.
  const auto stream = [&](int di, int dj) { return bump(i + di) * bump(j + dj); };
  appendBalance<4>(row,
                   {{{row - n, i == 0, viscosity, stream(0, 0) - stream(0, 1)},
                     {row - 1, j == 0, viscosity, stream(1, 0) - stream(0, 0)},
                     {row + 1, j == n - 1, viscosity, stream(0, 1) - stream(1, 1)},
                     {row + n, i == n - 1, viscosity, stream(1, 1) - stream(1, 0)}}},
                   0, cells);
}

}  // namespace

RowWriter laplace(std::int64_t n) {
  return [=](std::int64_t row, RowCells& cells) {
    const auto face = [&](std::int64_t stride, int step) {
      const std::int64_t next = row / stride % n + step;
      return Face{row + step * stride, next < 0 || next == n, 1};
    };
    appendBalance<6>(
        row, {face(n * n, -1), face(n, -1), face(1, -1), face(1, 1), face(n, 1), face(n * n, 1)}, 0,
        cells);
  };
}

RowWriter recirculation(std::int64_t n, double viscosity) {
  return [=](std::int64_t row, RowCells& cells) { appendVortexRow(n, viscosity, row, cells); };
}

RowWriter oseen(std::int64_t n, double viscosity) {
  return [=](std::int64_t row, RowCells& cells) {
    const std::int64_t area = n * n;
    const std::int64_t cell = row % area;
    const std::int64_t block = row / area;
    const std::array<std::int64_t, 2> stride = {n, 1};
    const std::array<std::int64_t, 2> place = {cell / n, cell % n};
    const double h = 2 / static_cast<double>(n);
    if (block < 2) {
      appendVortexRow(n, viscosity, row, cells);
      append(cells, 2 * area + cell, h);
      if (place[block] < n - 1) append(cells, 2 * area + cell + stride[block], -h);
      return;
    }
    for (int axis = 0; axis < 2; ++axis) {
      if (place[axis] > 0) append(cells, axis * area + cell - stride[axis], -h);
      append(cells, axis * area + cell, h);
    }
  };
}

RowWriter reservoir(std::int64_t n, std::uint32_t seed, RowRange rows) {
  const std::int64_t area = n * n;
  const RowRange planes = {std::max<std::int64_t>(rows.first / area - 1, 0),
                           std::min((rows.end - 1) / area + 2, n)};
  std::vector<double> resistance = randomField(n, seed, {0.7, 3, 3}, planes);
  for (double& value : resistance) value = std::exp(-2 * value);

  return [=, resistance = std::move(resistance)](std::int64_t row, RowCells& cells) {
    constexpr std::array<double, 3> weight = {10, 1, 1};
    constexpr std::array<double, 3> drift = {5, 2, -1};
    const std::array<std::int64_t, 3> stride = {area, n, 1};
    const std::array<std::int64_t, 3> place = {row / area, row / n % n, row % n};
    const auto face = [&](int axis, int step) {
      const std::int64_t next = place[axis] + step;
      if (next < 0 || next == n) return Face{0, true};
      const std::int64_t here = row - planes.first * area;
      const std::int64_t shift = step * stride[axis];
      const double conductance = 2 * weight[axis] / (resistance[here] + resistance[here + shift]);
      return Face{row + shift, false, conductance,
                  step * conductance * drift[axis] / static_cast<double>(n)};
    };
    const bool isWell = row % area == 0 || row % area == area - 1;
    appendBalance<6>(row,
                     {face(0, -1), face(1, -1), face(2, -1), face(2, 1), face(1, 1), face(0, 1)},
                     isWell ? 1 : 1e-5, cells);
  };
}

}  // namespace Ifpack2RSAI::io
