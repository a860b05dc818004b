#pragma once

#include <cstdint>

namespace Ifpack2RSAI::coarsening {

/// Two nodes may pair if their coupling is this share of the largest at either.
inline constexpr float pairingShare = 0.25F;
/// An edge under this share of a diagonal is weak, even if it is the strongest there. Two islands
/// that conduct well have only such edges, and M cannot damp the difference between them.
inline constexpr float leastWeight = 0.01F;
/// Rounds of the matching. Each leaves under half of those that were free.
inline constexpr int handshakes = 4;
/// Around a root, a coupling is strong at this share of the node's largest.
inline constexpr double strongShare = 0.15;
/// It must also make up for this share of the largest positive one. In a flat bilinear cell, each
/// positive coupling cancels the two negative ones beside it.
inline constexpr double cancelledShare = 0.5;
/// But this share of the largest is always enough. In a long trilinear cell, the positive coupling
/// is twice any negative one, and the eight across the cell must all stay strong.
inline constexpr double sureShare = 0.5;
/// With coordinates, a strong neighbour is at most this many times as far as the nearest.
inline constexpr double farthest = 4;
/// Luby's rounds for the roots: of all nodes on a GPU, and on a CPU of those between two ranks or
/// threads. Each leaves about a fifth of the candidates.
inline constexpr int lubyRounds = 6;
/// A near-null vector depends on the others if less than this of its square is left on an
/// aggregate.
inline constexpr double leastPivot = 1e-11;
/// 4/3 over the spectral radius of D^-1 A, which is near 2 once the weak couplings are gone.
inline constexpr double jacobiDamping = 2.0 / 3;
/// A row of P reaches the aggregates that have this share of its strong couplings. In three
/// dimensions, the others would double the cost of R A P.
inline constexpr double leastReach = 0.1;
/// The dampings for a saddle point, and for its gradient. At 0.6 the cycle can fail on Stokes.
inline constexpr double velocityDamping = 0.4, gradientDamping = 0.5;
/// The smoother alone deals with a row whose other entries sum to this share of its diagonal.
inline constexpr double dominatedShare = 0.2;
/// With less work than so many aggregates of one unknown make, a rank's messages cost more than its
/// share saves.
inline constexpr std::int64_t leastWorkOfARank = 200;
/// Aggregates are dealt out evenly if a rank would have more than this times the mean.
inline constexpr double mostUneven = 1.15;
/// Smoothing may take this share of its own aggregate from a row of P. With more, and R unsmoothed,
/// R A P can turn indefinite.
inline constexpr double mostTaken = 0.5;
/// Entries of P below this share of their row's largest cost more than they give.
inline constexpr double leastShare = 0.08;
/// A level that keeps more of its rows than this is not worth having.
inline constexpr double mostKept = 0.7;

}  // namespace Ifpack2RSAI::coarsening
