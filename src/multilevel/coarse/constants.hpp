#pragma once

#include <cstdint>

namespace Ifpack2RSAI::coarse {

/// One rank factors and solves while the others wait, so beyond so many it is allowed less.
inline constexpr double fewRanks = 4;
/// The most entries that are gathered on one rank to find out.
inline constexpr std::int64_t mostGathered = 4000000;

}  // namespace Ifpack2RSAI::coarse
