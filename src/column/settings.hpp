#pragma once

namespace Ifpack2RSAI {

enum class GrowthRule { rsai, spai, psai };
enum class DropRule { adaptive, fixed, none };
enum class KernelChoice { fast, reference };

/// How one column is built. The defaults are the paper's.
struct ColumnSettings {
  GrowthRule growth = GrowthRule::rsai;
  double epsilon = 0.3;
  int c = 3;
  int lmax = 10;
  DropRule dropRule = DropRule::adaptive;
  double dropTolerance = 1e-3;
  int maxEntries = 5000;
  KernelChoice kernel = KernelChoice::fast;
};

}  // namespace Ifpack2RSAI
