#pragma once

#include <cstdint>

namespace Ifpack2RSAI::coarse {

/// What KLU2 may take, for each entry of the finest matrix.
struct Allowance {
  double entries;  ///< Of the matrix that it factors.
  double fill;
  double flops;
};

/// A saddle point does better the finer its last level is. This costs a tenth of its set-up.
inline constexpr Allowance usual{0.25, 1, 100};
/// On a GPU the cycle waits while the host solves, so for that allowance A counts as having at most
/// these entries. A solve then takes about as long as the launches of three levels.
inline constexpr std::int64_t mostEntriesOnGpu = 400000;
/// Waves need a last level that is fine enough to carry them, even if it doubles the set-up.
inline constexpr Allowance forWaves{0.5, 3, 600};
/// About what the trials of an M in doubt would cost.
inline constexpr Allowance lastResort{1, 20, 2000};
/// Refining that M takes seconds however small A is, so A counts as having at least these entries.
inline constexpr std::int64_t fewestEntries = 100000;
/// One rank factors and solves while the others wait, so beyond so many it is allowed less.
inline constexpr double fewRanks = 4;
/// The most entries that are gathered on one rank to find out.
inline constexpr std::int64_t mostGathered = 4000000;

}  // namespace Ifpack2RSAI::coarse
