#pragma once

namespace Ifpack2RSAI {

enum class Reuse { none, pattern };

/// How the hierarchy is built.
struct LevelSettings {
  int maxLevels = 20;
  int coarseSize = 150;
  Reuse reuse = Reuse::none;
  /// Whether the user chose epsilon. If not, a smoother may settle for a larger one.
  bool epsilonIsGiven = false;
};

}  // namespace Ifpack2RSAI
