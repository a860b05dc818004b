#include "io/problems.hpp"

#include <array>
#include <cmath>

#include "io/formats/limits.hpp"
#include "io/formats/numbers.hpp"
#include "io/formats/text.hpp"
#include "io/input_error.hpp"

namespace Ifpack2RSAI::io {
namespace {

using Cells = std::vector<LocalRows<double>::Cell>;

void append(Cells& cells, std::int64_t column, double value) {
  cells.push_back({static_cast<std::int32_t>(column), value});
}

/// h^2 (-Laplace u + w . grad u) in the unit cube, with u = 0 on its faces. Upwind differences
/// keep it an M-matrix on any grid. The wind w circles the z axis and rises along it.
void appendConvectionDiffusionRow(std::int64_t n, std::int64_t row, Cells& cells) {
  constexpr double speed = 100;
  const double h = 1 / static_cast<double>(n + 1);
  const std::array<std::int64_t, 3> stride = {1, n, n * n};
  const std::array<std::int64_t, 3> point = {row % n, row / n % n, row / (n * n)};
  const double x = 2 * h * static_cast<double>(point[0] + 1) - 1;
  const double y = 2 * h * static_cast<double>(point[1] + 1) - 1;
  const std::array<double, 3> drift = {h * speed * 2 * y * (1 - x * x),
                                       h * speed * -2 * x * (1 - y * y), h * speed * 0.25};
  for (int axis = 2; axis >= 0; --axis) {
    if (point[axis] > 0) append(cells, row - stride[axis], -1 - std::max(drift[axis], 0.0));
  }
  append(cells, row, 6 + std::abs(drift[0]) + std::abs(drift[1]) + std::abs(drift[2]));
  for (int axis = 0; axis < 3; ++axis) {
    if (point[axis] < n - 1) append(cells, row + stride[axis], -1 + std::min(drift[axis], 0.0));
  }
}

/// A diagonally dominant band, plus a skew-symmetric border in the last three rows and columns.
/// The border leaves the symmetric part alone, so no singular value is below 0.25, and its entries
/// shrink with the square root of n, so none is above 15.
void appendArrowRow(std::int64_t n, std::int64_t row, Cells& cells) {
  constexpr std::array<double, 5> band = {-0.5, -2, 4, -1, -0.25};
  const std::int64_t border = std::max<std::int64_t>(n - 3, 0);
  const auto valueAt = [&](std::int64_t column) {
    const bool isInBand = std::abs(column - row) <= 2;
    if (isInBand) return band[column - row + 2];
    const std::int64_t line = std::max(row, column) - border;
    const auto ripple = static_cast<double>(std::min(row, column) % (3 + 2 * line));
    return (row > column ? 1 : -1) * (1 + ripple / 4) / std::sqrt(static_cast<double>(n));
  };
  const std::int64_t first = row >= border ? 0 : std::max<std::int64_t>(row - 2, 0);
  for (std::int64_t column = first; column < n; ++column) {
    if (column > row + 2) column = std::max(column, border);
    append(cells, column, valueAt(column));
  }
}

struct Problem {
  std::string_view name;
  int dimensions;
  std::int64_t largestN;
  std::int64_t meanRowLength;
  void (*appendRow)(std::int64_t n, std::int64_t row, Cells& cells);
};

constexpr std::array<Problem, 2> problems = {{
    {"convdiff3d", 3, 1290, 7, appendConvectionDiffusionRow},
    {"arrow", 1, limits::rows, 11, appendArrowRow},
}};

}  // namespace

LocalRows<double> generateRows(const std::string& spec, int rank, int ranks, double memory) {
  const std::size_t colon = std::min(spec.find(':'), spec.size());
  const std::string name = lowerCase(trimmed(spec.substr(0, colon)));
  const auto problem = std::find_if(problems.begin(), problems.end(),
                                    [&](const Problem& known) { return known.name == name; });
  const std::string title = "problem " + excerpt(spec);
  if (problem == problems.end()) {
    throw InputError(title, "unknown; the problems are convdiff3d:N and arrow:N");
  }
  const std::string size(trimmed(spec.substr(std::min(colon + 1, spec.size()))));
  const bool isUnclear = contains(size, ",") || mayGroupThousands(size, '.');
  const std::int64_t n = isUnclear ? 0 : parseInteger(size).value_or(0);
  if (n < 1 || n > problem->largestN) {
    throw InputError(title, concat("expected ", name, ":N, where N is a whole number from 1 to ",
                                   problem->largestN));
  }

  const std::int64_t count = problem->dimensions == 3 ? n * n * n : n;
  limits::checkMatrix({title, 0, count, count, count * problem->meanRowLength}, memory);
  LocalRows<double> rows{count, count, Partition(count, ranks).rowsOf(rank), {0}, {}};
  rows.starts.reserve(rows.range.size() + 1);
  rows.cells.reserve(rows.range.size() * problem->meanRowLength);
  for (std::int64_t row = rows.range.first; row < rows.range.end; ++row) {
    problem->appendRow(n, row, rows.cells);
    rows.starts.push_back(rows.cells.size());
  }
  return rows;
}

}  // namespace Ifpack2RSAI::io
