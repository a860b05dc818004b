#pragma once

#include "rescue/constants.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

struct TrialGoal {
  double tolerance;  ///< On the residual, relative to b.
  int mostIterations;
  /// It is given up at this iteration, unless the residual has been below the next; and later, if
  /// twice as many iterations have not taken a fifth off it.
  int checkpoint = 0;
  double residualAtCheckpoint = 1;
  /// It passes early at this residual, if it gets there before its checkpoint.
  double convincingResidual = 0;
};

/// A random b has about 1 / sqrt(n) of its norm along any one direction. So a solve that gets well
/// below that has met them all, and the rest of the way is like the way so far.
inline double conclusiveResidual(std::int64_t n) {
  return rescuing::margin / std::sqrt(static_cast<double>(n));
}

/// For one level of M. Once an M has failed, the next must go the whole way.
///
/// With a sound M, the iterations grow as sqrt(n) on a plane grid. So beyond some size, less is
/// asked in proportion: a slow solve is there no fault of M, and refining would not cure it.
inline TrialGoal trialGoal(std::int64_t n, bool isStrict) {
  const double share = std::min(1.0, rescuing::widestGrid / std::sqrt(static_cast<double>(n)));
  return {std::pow(isStrict ? rescuing::wholeWay : conclusiveResidual(n), share),
          (isStrict ? 2 : 1) * rescuing::mostIterations};
}

struct TrialResult {
  bool passed = false;
  int iterations = 0;
  double residual = 1;            ///< The least on the way.
  bool isCutShort = false;        ///< Whether it was given up for its slow progress.
  int lastGain = 0;               ///< The last iteration that took a fifth off the residual.
  bool needsConsistentB = false;  ///< Whether it passed only on a b in the range of B.
};

/// BiCGStab on B z = b, for its residuals alone. Collective.
///
/// The verdict decides what M becomes, so it must be the same on any ranks and threads, which
/// Belos' sums are not. applyB(z, y) gets vectors of the size of b, whose first `count` entries are
/// this rank's, out of n.
template <class Value>
TrialResult trialSolve(const std::function<void(const Array<Value>&, const Array<Value>&)>& applyB,
                       const Array<Value>& b, Index count, std::int64_t n, const Comm& comm,
                       const TrialGoal& goal) {
  const auto ratio = [](const Value& x, const Value& y) { return y == Value(0) ? y : x / y; };
  const Array<Value> r = copyOf(b), p = copyOf(b), v = copyOf(b), t = copyOf(b);
  const auto products = KOKKOS_LAMBDA(Index i) {
    return Kokkos::Array<Value, 5>{conjugate(r(i)) * r(i), conjugate(t(i)) * r(i),
                                   conjugate(t(i)) * t(i), conjugate(b(i)) * r(i),
                                   conjugate(b(i)) * t(i)};
  };
  Value rho = dotInAnyOrder(comm, count, n, b, b);
  const double start = realPart(rho);

  TrialResult result;
  double atLastGain = 1;
  while (result.iterations < goal.mostIterations) {
    ++result.iterations;
    applyB(p, v);
    const Value alpha = ratio(rho, dotInAnyOrder(comm, count, n, b, v));
    forEach(
        "trial::step", count, KOKKOS_LAMBDA(Index i) { r(i) -= alpha * v(i); });
    applyB(r, t);
    const auto [rr, tr, tt, br, bt] = sumsInAnyOrder<Value, 5>(comm, count, n, products);
    const Value omega = ratio(tr, tt);
    // Those of the next r follow from these, down to the digits that the sums have.
    const double squares = std::max(realPart(rr - conjugate(omega) * tr), 1e-8 * realPart(rr));
    const double residual = start > 0 ? std::sqrt(squares / start) : 0;
    result.residual = std::min(result.residual, residual);
    result.passed = residual <= goal.tolerance ||
                    (result.iterations > 1 && result.iterations < goal.checkpoint &&
                     residual <= goal.convincingResidual);
    // After such growth, rounding keeps the true residual from following this one down.
    if (result.passed || !(residual < 1e7)) break;
    if (residual < 0.8 * atLastGain) {
      atLastGain = residual;
      result.lastGain = result.iterations;
    }
    // So near the goal and still gaining, a solve is slow, but will get there.
    if (goal.checkpoint > 0 && result.iterations == goal.mostIterations)
      result.passed = result.residual * rescuing::margin <= goal.tolerance / 10 &&
                      10 * result.lastGain > 9 * result.iterations;
    result.isCutShort =
        goal.checkpoint > 0 && (result.iterations == goal.checkpoint
                                    ? result.residual > goal.residualAtCheckpoint
                                    : result.iterations > result.lastGain + 2 * goal.checkpoint);
    if (result.isCutShort) break;
    const Value previous = std::exchange(rho, br - omega * bt);
    const Value beta = ratio(rho, previous) * ratio(alpha, omega);
    forEach(
        "trial::step", count, KOKKOS_LAMBDA(Index i) {
          r(i) -= omega * t(i);
          p(i) = r(i) + beta * (p(i) - omega * v(i));
        });
  }
  return result;
}

}  // namespace Ifpack2RSAI
