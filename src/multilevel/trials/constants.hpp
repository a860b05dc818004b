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
/// A trial that gets here within that race ends. Cycles that fail have stalled above 0.05.
inline constexpr double convincingResidual = 0.03;
/// The iterations that a definite cycle gets.
inline constexpr int glance = 4;
/// It is good if it gets here before their end.
inline constexpr double convincingAtAGlance = 0.1;
/// A solve that starts slowly takes about this many times what its first iterations foretell.
inline constexpr double slowingAfterGlance = 4;
/// One that shows no progress is taken to need this many iterations.
inline constexpr double mostPromised = 1000;
/// A stall that so few directions explain is taken for a singular A, without a doubt.
inline constexpr double fewNullVectors = 10;
/// The most of a random b that is taken to lie outside the range of a singular matrix.
inline constexpr double outsideTheRange = 0.2;

}  // namespace Ifpack2RSAI::trials
