#pragma once

namespace Ifpack2RSAI {

enum class Reuse { none, pattern };

/// How the hierarchy is built.
struct LevelSettings {
  int maxLevels = 20;
  int coarseSize = 150;
  Reuse reuse = Reuse::none;
  /// Whether the user chose these. If not, a smoother may settle for less.
  bool epsilonIsGiven = false;
  bool lmaxIsGiven = false;
};

}  // namespace Ifpack2RSAI
