#pragma once

namespace Ifpack2RSAI::smoothing {

struct Growth {
  double epsilon;
  int c, lmax;
  bool isSparing = false;
};

// Where the coarse levels take the smooth part of the error, these give the least time.

/// One loop costs G a twentieth more iterations than two do, and a seventh less set-up. More than
/// three indices in it save no iterations.
inline constexpr Growth ofFactor{0.1, 3, 1};
/// Each loop costs about the same, so one wide loop takes a third of the time of five narrow ones,
/// for a tenth more iterations. Strong convection needs the other two.
inline constexpr Growth ofSaddlePoint{0.4, 10, 3, true};
/// Where the user sets one of the three, the columns aim at epsilon, which takes several loops.
inline constexpr Growth ofSaddlePointByKeys{0.4, 3, 5};
/// Given more loops, a column of M in an island that conducts well takes up the island's slow
/// mode, which spoils P.
inline constexpr Growth ofGrid{0.45, 3, 2};
/// For one equation of transport, two dominant rows smooth as well as three.
inline constexpr Growth ofTransport{ofGrid.epsilon, 2, ofGrid.lmax};

/// The largest eigenvalue of the damped G^H G A, by its estimate. The true one must stay below 2.
inline constexpr double radius = 1.5;
/// Enough to find one eigenvalue that lies a third above a million others.
inline constexpr int lanczosSteps = 8;

}  // namespace Ifpack2RSAI::smoothing
