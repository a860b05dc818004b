#pragma once

#include "column/settings.hpp"

namespace Ifpack2RSAI {

enum class Scaling { equilibrate, none };
enum class DenseLines { automatic, guard, split, keep };
enum class InitialPattern { identity, matrix, transpose, previous };
enum class Side { right, left };

/// How M is built.
struct Settings {
  ColumnSettings column;
  Scaling scaling = Scaling::equilibrate;
  DenseLines denseLines = DenseLines::automatic;
  InitialPattern initialPattern = InitialPattern::identity;
  Side side = Side::right;
};

}  // namespace Ifpack2RSAI
