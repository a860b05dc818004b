#pragma once

#include <algorithm>

#include "column/settings.hpp"

namespace Ifpack2RSAI {

enum class Scaling { equilibrate, none };
enum class DenseLines { automatic, guard, split, keep };
enum class InitialPattern { identity, matrix, transpose, previous };
enum class Switch { automatic, on, off };
enum class Side { right, left };

/// How M is built.
struct Settings {
  ColumnSettings column;
  Scaling scaling = Scaling::equilibrate;
  DenseLines denseLines = DenseLines::automatic;
  InitialPattern initialPattern = InitialPattern::identity;
  Side side = Side::right;
  Switch rescue = Switch::automatic;
  Switch filter = Switch::automatic;

  /// Set where an M has failed: the columns then see all of A, and M is tried whatever its signs.
  bool isStrict = false;

  /// A smoother is not: it need not solve the system alone.
  bool isJudged = true;

  /// What rescue may spend, in the units of workOnAllRanks(), besides its own limit.
  double mostWork = HUGE_VAL;

  /// Growing by gain from the start is slower on long rows, and fails on some circuits.
  static constexpr int loopsBeforeRescue = 5;

  /// Without scaling, `automatic` leaves the method as it was published. And whoever allows too few
  /// loops for a rescue wants a cheap M, not a refined one.
  bool rescues() const {
    const bool isOn = rescue == Switch::automatic ? scaling != Scaling::none : rescue == Switch::on;
    return isOn && column.lmax > loopsBeforeRescue;
  }

  bool filters() const {
    if (filter != Switch::automatic) return filter == Switch::on;
    return scaling != Scaling::none && column.dropRule == DropRule::adaptive;
  }

  /// The thresholds are shares of this, so that a small epsilon is still reached.
  double filterUnit() const { return filters() ? std::min(column.epsilon, 0.5) : 0; }
  /// In a unit column of A. 0.02 by default; at 0.05, some flow problems are no longer solved.
  double leastSeen() const { return isStrict ? 0 : filterUnit() / 15; }

  /// For new values on the last pattern.
  Settings forRefresh() const {
    Settings settings = *this;
    settings.initialPattern = InitialPattern::previous;
    settings.column.lmax = 0;
    return settings;
  }

  /// `column`, with what the other settings mean for it.
  ColumnSettings forColumns() const {
    ColumnSettings settings = column;
    if (rescues()) settings.rescueAfter = loopsBeforeRescue;
    if (!filters()) return settings;
    settings.leastTaken = filterUnit() * (column.isSparing ? 0.75 : 0.5);
    // Without dropping, the powers of PSAI would only grow.
    settings.dropsOnce = column.growth != GrowthRule::psai;
    settings.thinning = column.dropRule == DropRule::adaptive ? filterUnit() / 2 : 0;
    settings.rescueRowLength = 12;
    settings.leastRescueResidual = filterUnit() / 60;
    return settings;
  }
};

}  // namespace Ifpack2RSAI
