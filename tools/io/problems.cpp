#include "io/problems.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "io/flow_problems.hpp"
#include "io/formats/limits.hpp"
#include "io/formats/numbers.hpp"
#include "io/formats/text.hpp"
#include "io/input_error.hpp"

namespace Ifpack2RSAI::io {
namespace {

/// h^2 (-Laplace u + w . grad u) in the unit cube, with u = 0 on its faces. Upwind differences
/// keep it an M-matrix on any grid. The wind w circles the z axis and rises along it.
void appendConvectionDiffusionRow(std::int64_t n, std::int64_t row, RowCells& cells) {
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
void appendArrowRow(std::int64_t n, std::int64_t row, RowCells& cells) {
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

/// What may follow N.
enum class Option { none, viscosity, seed };

struct ChosenProblem {
  std::int64_t n;
  double option;
  RowRange rows;
};

template <void (*appendRow)(std::int64_t, std::int64_t, RowCells&)>
RowWriter writerOf(const ChosenProblem& request) {
  return [n = request.n](std::int64_t row, RowCells& cells) { appendRow(n, row, cells); };
}

struct Problem {
  std::string_view name;
  int dimensions;
  std::int64_t rowsPerCell;
  std::int64_t largestN;
  std::int64_t meanRowLength;
  Option option;
  double usualOption;
  RowWriter (*writer)(const ChosenProblem&);
};

constexpr std::array<Problem, 6> problems = {{
    {"convdiff3d", 3, 1, 1290, 7, Option::none, 0, writerOf<appendConvectionDiffusionRow>},
    {"laplace", 3, 1, 1290, 7, Option::none, 0,
     [](const ChosenProblem& r) { return laplace(r.n); }},
    {"arrow", 1, 1, limits::rows, 11, Option::none, 0, writerOf<appendArrowRow>},
    {"recirculation", 2, 1, 46340, 5, Option::viscosity, 1e-3,
     [](const ChosenProblem& r) { return recirculation(r.n, r.option); }},
    {"reservoir", 3, 1, 1290, 7, Option::seed, 1,
     [](const ChosenProblem& r) {
       return reservoir(r.n, static_cast<std::uint32_t>(r.option), r.rows);
     }},
    {"oseen", 2, 3, 26754, 6, Option::viscosity, 1e-2,
     [](const ChosenProblem& r) { return oseen(r.n, r.option); }},
}};

/// The text before the first colon, and that after it if there is one.
std::pair<std::string_view, std::optional<std::string_view>> splitAtColon(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return {trimmed(text), std::nullopt};
  return {trimmed(text.substr(0, colon)), trimmed(text.substr(colon + 1))};
}

std::optional<std::int64_t> wholeNumberIn(std::string_view text) {
  const bool isUnclear = contains(text, ",") || mayGroupThousands(text, '.');
  return isUnclear ? std::nullopt : parseInteger(text);
}

double optionIn(std::string_view text, const Problem& problem, const std::string& title) {
  if (problem.option == Option::none) {
    throw InputError(title, concat("expected ", problem.name, ":N, with nothing after N"));
  }
  if (problem.option == Option::viscosity) {
    const double viscosity = parseReal(text).value_or(0);
    if (viscosity > 0 && viscosity <= 1e100) return viscosity;
    throw InputError(title, "the viscosity must be a number above 0, and at most 1e100");
  }
  constexpr std::int64_t largestSeed = std::numeric_limits<std::uint32_t>::max();
  const std::int64_t seed = wholeNumberIn(text).value_or(-1);
  if (seed >= 0 && seed <= largestSeed) return static_cast<double>(seed);
  throw InputError(title, concat("the seed must be a whole number from 0 to ", largestSeed));
}

}  // namespace

LocalRows<double> generateRows(const std::string& spec, int rank, int ranks, double memory) {
  const auto [givenName, arguments] = splitAtColon(spec);
  const std::string name = lowerCase(givenName);
  const auto problem = std::find_if(problems.begin(), problems.end(),
                                    [&](const Problem& known) { return known.name == name; });
  const std::string title = "problem " + excerpt(spec);
  if (problem == problems.end()) {
    throw InputError(title,
                     "unknown; the problems are laplace:N, convdiff3d:N and arrow:N, and the flows "
                     "recirculation:N[:VISCOSITY], reservoir:N[:SEED] and oseen:N[:VISCOSITY]");
  }
  const auto [size, givenOption] = splitAtColon(arguments.value_or(""));
  const std::int64_t n = wholeNumberIn(size).value_or(0);
  if (n < 1 || n > problem->largestN) {
    throw InputError(title, concat("expected ", name, ":N, where N is a whole number from 1 to ",
                                   problem->largestN));
  }
  const double option =
      givenOption ? optionIn(*givenOption, *problem, title) : problem->usualOption;

  std::int64_t count = problem->rowsPerCell;
  for (int axis = 0; axis < problem->dimensions; ++axis) count *= n;
  limits::checkMatrix({title, 0, count, count, count * problem->meanRowLength}, memory);
  LocalRows<double> rows{count, count, Partition(count, ranks).rowsOf(rank), {0}, {}};
  rows.starts.reserve(rows.range.size() + 1);
  rows.cells.reserve(rows.range.size() * problem->meanRowLength);
  const RowWriter appendRow = problem->writer({n, option, rows.range});
  for (std::int64_t row = rows.range.first; row < rows.range.end; ++row) {
    appendRow(row, rows.cells);
    rows.starts.push_back(rows.cells.size());
  }
  return rows;
}

}  // namespace Ifpack2RSAI::io
