#pragma once

#include <cstdint>

namespace Ifpack2RSAI::rescuing {

/// M is in doubt if over one column in so many is poor, or slow. A fine grid has neither.
inline constexpr std::int64_t columnsPerPoor = 1000, columnsPerSlow = 20;
/// With over one poor column in so many, a slow trial is repeated the whole way.
inline constexpr std::int64_t columnsPerPoorInNarrowPass = 100;
/// A trial ends this far below the share that a random b has along one direction.
inline constexpr double margin = 0.03;
/// The usual tolerance of a solve, to which a strict trial goes.
inline constexpr double wholeWay = 1e-8;
/// The iterations of a short trial; a strict one gets twice as many.
inline constexpr int mostIterations = 300;
/// A sound M gets the whole way in those on a plane grid of up to this many rows along a side.
inline constexpr double widestGrid = 150;
/// A trial passes over its vectors about this often for each product with A.
inline constexpr std::int64_t vectorPasses = 12;
/// A singular matrix is taken to have at most so many null vectors.
inline constexpr double mostNullVectors = 100;
/// The share of the budget for an M that already solves for a consistent b.
inline constexpr double shareIfOfUse = 0.1;
/// A denser M replaces one that failed too only if its residual is this many times smaller.
inline constexpr double leastGain = 10;

}  // namespace Ifpack2RSAI::rescuing
