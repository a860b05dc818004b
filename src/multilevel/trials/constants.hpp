#pragma once

namespace Ifpack2RSAI::trials {

/// A good hierarchy gets through a trial in fewer iterations than this.
inline constexpr int raceLength = 12;
/// One that has not brought the residual below this by then is given up.
inline constexpr double residualAfterRace = 0.3;
/// An iteration with the cycle costs about as much as this many with M alone.
inline constexpr int costOfCycle = 3;
/// A cycle that needs more iterations than this is no better than RSAI with its rescue.
inline constexpr int mostIterations = 150;
/// A cycle that magnifies the error so much has failed, even if a trial solve would bear it.
inline constexpr double hopelessGrowth = 100;
/// A trial ends as soon as two or more iterations have each gained this in the mean.
inline constexpr double convincingRate = 0.4;
/// The iterations that a definite cycle gets.
inline constexpr int glance = 4;
/// A solve that starts slowly takes about this many times what its first iterations foretell.
inline constexpr double slowingAfterGlance = 4;
/// One that shows no progress is taken to need this many iterations.
inline constexpr double mostPromised = 1000;
/// The most of a random b that is taken to lie outside the range of a singular matrix.
inline constexpr double outsideTheRange = 0.2;

}  // namespace Ifpack2RSAI::trials
