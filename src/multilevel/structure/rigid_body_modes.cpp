#include "multilevel/structure/rigid_body_modes.hpp"

namespace Ifpack2RSAI {

namespace {

using Rows = std::vector<RowMoments>;

/// A row annihilates a mode if it leaves less than this share of its terms.
constexpr double mostLeft = 0.1;

/// The field u_a = x_axis. With a second component b it is the rotation u_a = x_b, u_b = -x_a.
struct Slope {
  int a, axis, b = noIndex;

  double sumIn(const RowMoments& row) const {
    return row.sum[a][1 + axis] - (b == noIndex ? 0 : row.sum[b][1 + a]);
  }
  void addTo(Mode& mode, double factor) const {
    mode.field[a][1 + axis] += factor;
    if (b != noIndex) mode.field[b][1 + a] -= factor;
  }
};

double quantileOf(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

/// How far its own rows are from annihilating a constant in a component. Walls do not count, nor do
/// the beams of a frame that the component only twists.
double usualMisfitOf(const Rows& rows, int c) {
  std::vector<double> misfits;
  for (const RowMoments& row : rows) {
    if (row.component == c) misfits.push_back(row.misfitOf(c));
  }
  return quantileOf(misfits, 0.6);
}

struct Turn {
  Slope slope = {noIndex, noIndex};
  double factor = 0;
  double share = 0;  ///< Of the rows that annihilate it.
};

/// A constant in component r, with as much of that slope as its rows ask for. That settles the sign
/// of the unknown, and the unit of the coordinates.
Turn turnOf(const Rows& rows, int r, const Slope& slope) {
  std::vector<double> factors;
  double all = 0;
  for (const RowMoments& row : rows) {
    all += row.component == r ? 1 : 0;
    if (row.component == r && row.misfitOf(r) > 1e-9 && slope.sumIn(row) != 0)
      factors.push_back(-row.sum[r][0] / slope.sumIn(row));
  }
  const double factor = quantileOf(factors, 0.5);
  const auto fitting = std::count_if(factors.begin(), factors.end(), [&](double own) {
    return std::abs(own - factor) < mostLeft * std::abs(own);
  });
  return {slope, factor, static_cast<double>(fitting) / std::max(all, 1.0)};
}

/// How the displacements go with component r, if that is an angle.
std::optional<Turn> bestTurnOf(const Rows& rows, int r, const std::vector<double>& misfits,
                               Index dimensions) {
  const auto size = static_cast<int>(misfits.size());
  const auto moves = [&](int c) { return 3 * misfits[c] < misfits[r]; };
  std::vector<Slope> slopes;
  for (int b = 1; b < std::min(size, 3); ++b) {
    for (int a = 0; a < b; ++a) {
      if (moves(a) && moves(b)) slopes.push_back({a, b, b});
    }
  }
  for (int a = 0; a < size; ++a) {
    for (int axis = 0; axis < dimensions && moves(a); ++axis) slopes.push_back({a, axis});
  }
  Turn best;
  for (const Slope& slope : slopes) {
    const Turn turn = turnOf(rows, r, slope);
    if (turn.share > 1.1 * best.share) best = turn;
  }
  return best.share > 0.4 ? std::optional(best) : std::nullopt;
}

/// Rows that annihilate no constant, as at a wall or in a scaled matrix, have no say.
bool bearRotation(const Rows& rows, const Slope& rotation) {
  const int a = rotation.a, b = rotation.b;
  int balance = 0;
  for (const RowMoments& row : rows) {
    if ((row.component != a && row.component != b) ||
        std::max(row.misfitOf(a), row.misfitOf(b)) > structure::goodMisfit)
      continue;
    balance += std::abs(rotation.sumIn(row)) < mostLeft * (row.size[a][1 + b] + row.size[b][1 + a])
                   ? 1
                   : -1;
  }
  return balance >= 0;
}

}  // namespace

bool areCoupledAsInASolid(const Rows& rows, int a, int b) {
  int balance = 0;
  for (const RowMoments& row : rows) {
    if (row.component == a && row.size[b][0] > 1e-10 * row.size[a][0])
      balance += row.misfitOf(b) < 0.9 ? 1 : -1;
  }
  return balance > 0;
}

bool haveSeparateConstants(const Rows& rows, Index size) {
  int balance = 0;
  for (const RowMoments& row : rows) {
    double whole = 0, parts = 0, all = 0;
    for (Index c = 0; c < size; ++c) {
      whole += row.sum[c][0];
      parts += std::abs(row.sum[c][0]);
      all += row.size[c][0];
    }
    balance += parts > 10 * std::abs(whole) + structure::goodMisfit * all ? -1 : 1;
  }
  return balance >= 0;
}

Modes modesOf(const Rows& rows, Index size, Index dimensions) {
  std::vector<double> misfits(size);
  for (int c = 0; c < size; ++c) misfits[c] = usualMisfitOf(rows, c);
  Modes modes;
  std::vector<Mode> turning;
  std::vector<bool> isAngle(size);
  bool isTaken[3][3] = {};
  for (int r = 0; r < size; ++r) {
    Mode mode;
    mode.field[r][0] = 1;
    const auto turn = dimensions > 0 ? bestTurnOf(rows, r, misfits, dimensions) : std::nullopt;
    if (turn) {
      turn->slope.addTo(mode, turn->factor);
      isAngle[r] = true;
      if (turn->slope.b != noIndex) isTaken[turn->slope.a][turn->slope.b] = true;
    }
    (turn ? turning : modes.all).push_back(mode);
  }
  // A bending moment does not vanish under a constant angle, as a force does under a translation.
  const auto [least, most] = std::minmax_element(misfits.begin(), misfits.end());
  modes.hasAngles =
      !turning.empty() || (size > 2 && *least < 1e-6 && *most > structure::goodMisfit);
  modes.constants = static_cast<Index>(modes.all.size());
  modes.all.insert(modes.all.end(), turning.begin(), turning.end());
  for (int a = 0; a < std::min(size, dimensions); ++a) {
    for (int b = a + 1; b < std::min(size, dimensions); ++b) {
      const Slope rotation{a, b, b};
      if (isAngle[a] || isAngle[b] || isTaken[a][b] || !areCoupledAsInASolid(rows, a, b) ||
          !bearRotation(rows, rotation))
        continue;
      rotation.addTo(modes.all.emplace_back(), 1);
      modes.all.back().isFree = true;
    }
  }
  return modes;
}

}  // namespace Ifpack2RSAI
