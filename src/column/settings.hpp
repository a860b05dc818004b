#pragma once

#include "core/scalars.hpp"

namespace Ifpack2RSAI {

enum class GrowthRule { rsai, spai, psai, factor };
enum class DropRule { adaptive, fixed, none };
enum class KernelChoice { fast, reference };

/// How one column is built.
struct ColumnSettings {
  GrowthRule growth = GrowthRule::rsai;
  /// 0.4 would save a sixth of the total time in the mean, but takes half as many iterations again,
  /// which a hard problem cannot spare.
  double epsilon = 0.3;
  int c = 3;
  int lmax = 10;
  DropRule dropRule = DropRule::adaptive;
  double dropTolerance = 1e-3;
  int maxEntries = 5000;
  KernelChoice kernel = KernelChoice::fast;

  /// After this many loops, a column grows by the most profitable indices, whatever the rule.
  int rescueAfter = largestValue<int>;
  /// A column with this many entries begins no further loop.
  int enoughEntries = largestValue<int>;
  /// Columns aim at this share of epsilon, but only those above epsilon count as missed.
  double tightening = 1;

  /// In its first two loops, a column takes only the entries of this size or more from a dominant
  /// row. Each later loop halves it, as the large entries have then proved not to be enough.
  double leastTaken = 0;
  /// For a smoother whose first loop is wide: that loop takes fewer entries from each row, and only
  /// the columns that it leaves far from epsilon go on.
  bool isSparing = false;
  /// Whether to drop after the last loop alone, so that the factor is extended and never redone.
  bool dropsOnce = false;
  /// After the last loop, each |y_j| up to this over sqrt(|J|) goes too.
  double thinning = 0;
  /// A rescue adds c mean rows' worth of indices in a loop, but counts a row as at most this.
  int rescueRowLength = largestValue<int>;
  /// It reads the rows whose residual is above this share of the norm.
  double leastRescueResidual = 0;
  /// Whether a row of G needs its residual after the last loop, which serves only the statistics.
  bool reportsResidual = true;

  /// The residual by which a column is judged. An epsilon below the default only makes M better, so
  /// the effort that it takes says nothing against M.
  KOKKOS_FUNCTION double soundResidual() const { return max(epsilon, 0.3); }
  KOKKOS_FUNCTION bool hasRescueLoops() const { return rescueAfter < lmax; }
  KOKKOS_FUNCTION double goal() const { return tightening * epsilon; }
  /// The residual at which a column that has taken that many loops is done.
  KOKKOS_FUNCTION double goalAfter(int loops) const {
    return (isSparing && loops > 0 ? 1.5 : 1) * goal();
  }
};

}  // namespace Ifpack2RSAI
