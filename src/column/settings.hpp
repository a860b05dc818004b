#pragma once

#include <limits>

namespace Ifpack2RSAI {

enum class GrowthRule { rsai, spai, psai };
enum class DropRule { adaptive, fixed, none };
enum class KernelChoice { fast, reference };

/// How one column is built.
struct ColumnSettings {
  GrowthRule growth = GrowthRule::rsai;
  double epsilon = 0.3;
  int c = 3;
  int lmax = 10;
  DropRule dropRule = DropRule::adaptive;
  double dropTolerance = 1e-3;
  int maxEntries = 5000;
  KernelChoice kernel = KernelChoice::fast;

  /// After this many loops, a column grows by the most profitable indices, whatever the rule.
  int rescueAfter = std::numeric_limits<int>::max();
  /// A column with this many entries begins no further loop.
  int enoughEntries = std::numeric_limits<int>::max();
  /// Columns aim at this share of epsilon, but only those above epsilon count as missed.
  double tightening = 1;

  bool rescues() const { return rescueAfter < lmax; }
  double goal() const { return tightening * epsilon; }
};

}  // namespace Ifpack2RSAI
