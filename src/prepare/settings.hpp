#pragma once

#include "column/settings.hpp"

namespace Ifpack2RSAI {

enum class Scaling { equilibrate, none };
enum class DenseLines { automatic, guard, split, keep };
enum class InitialPattern { identity, matrix, transpose, previous };
enum class Rescue { automatic, on, off };
enum class Side { right, left };

/// How M is built.
struct Settings {
  ColumnSettings column;
  Scaling scaling = Scaling::equilibrate;
  DenseLines denseLines = DenseLines::automatic;
  InitialPattern initialPattern = InitialPattern::identity;
  Side side = Side::right;
  Rescue rescue = Rescue::automatic;

  static constexpr int loopsBeforeRescue = 5;

  /// Without scaling, `automatic` leaves the method as it was published. And whoever allows too few
  /// loops for a rescue wants a cheap M, not a refined one.
  bool rescues() const {
    const bool isOn = rescue == Rescue::automatic ? scaling != Scaling::none : rescue == Rescue::on;
    return isOn && column.lmax > loopsBeforeRescue;
  }

  /// `column`, with what the other settings mean for it.
  ColumnSettings forColumns() const {
    ColumnSettings settings = column;
    if (rescues()) settings.rescueAfter = loopsBeforeRescue;
    return settings;
  }
};

}  // namespace Ifpack2RSAI
