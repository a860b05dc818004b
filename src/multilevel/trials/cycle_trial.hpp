#pragma once

#include "multilevel/cycle/cycle.hpp"
#include "multilevel/trials/constants.hpp"
#include "rescue/trial_solve.hpp"
#include "tpetra/ownership.hpp"

namespace Ifpack2RSAI {

/// Two ways to try the cycle in the units of its finest smoother. Collective.
template <class Crs>
class CycleTrial {
 public:
  using SC = typename Crs::scalar_type;
  using Value = Wide<ScalarOf<Crs>>;

  explicit CycleTrial(const Stages<Crs>& stages)
      : A_(stages.front().A),
        cycle_(stages),
        scales_(stages.front().inverse.reusable->scales),
        rows_(stages.front().A->getRowMap()),
        b_(rows_.map(), 1),
        x_(rows_.map(), 1) {}

  std::int64_t rows() const {
    return static_cast<std::int64_t>(rows_.map()->getGlobalNumElements());
  }

  /// As a preconditioner, on a random b.
  TrialResult solve(const TrialGoal& goal) { return solve(random(-0.5), goal); }

  /// No x fits a random b where A is singular. Then the residual soon falls to the share of b that
  /// lies outside the range, and a second trial leaves that out.
  TrialResult solveEvenIfSingular(const TrialGoal& goal) {
    const Array<Value> b = random(-0.5);
    const TrialResult first = solve(b, goal);
    const bool hasStalled =
        first.iterations < goal.mostIterations || 2 * first.lastGain < first.iterations;
    if (first.passed || !hasStalled || first.residual > trials::outsideTheRange) return first;
    applyAM(b, b);
    TrialResult second = solve(b, goal);
    second.iterations += first.iterations;
    second.needsConsistentB =
        squared(first.residual) * static_cast<double>(rows()) > trials::fewNullVectors;
    return second;
  }

  /// By itself, on an error that has a smooth part and a rough one: the size of its last correction
  /// over that of the one before. Unlike the error, that shrinks even if A is singular. It takes
  /// two cycles where that is then below 1, and up to four, as transport can make it rise first.
  double contraction() {
    const Array<Value> error = random(0), correction = copyOf(error);
    const auto step = [&] {
      correct(error, correction);
      return realPart(dotInAnyOrder(rows_.comm, count(), rows(), correction, correction));
    };
    double ratio = HUGE_VAL;
    double last = step();
    for (int cycles = 2; cycles <= 4 && !(ratio < 1); ++cycles) {
      const double now = step();
      ratio = now == 0 ? 0 : std::sqrt(now / std::exchange(last, now));
    }
    return ratio;
  }

  /// y = A M z.
  void applyAM(const Array<Value>& z, const Array<Value>& y) {
    const Array<double>& scale = scales_.row;
    assign(
        b_, KOKKOS_LAMBDA(Index i) { return z(i) / scale(i); });
    cycle_.apply(b_, x_, Teuchos::NO_TRANS, SC(1), SC(0));
    A_.apply(x_, b_);
    const auto b = entriesOf(b_);
    forEach(
        "trial::scale", count(), KOKKOS_LAMBDA(Index i) { y(i) = Value(b(i)) * scale(i); });
  }

  /// correction = M A error, and error -= correction.
  void correct(const Array<Value>& error, const Array<Value>& correction) {
    const Array<double>& scale = scales_.column;
    assign(
        x_, KOKKOS_LAMBDA(Index i) { return error(i) * scale(i); });
    A_.apply(x_, b_);
    cycle_.apply(b_, x_, Teuchos::NO_TRANS, SC(1), SC(0));
    const auto x = entriesOf(x_);
    forEach(
        "trial::correct", count(),
        KOKKOS_LAMBDA(Index i) { error(i) -= correction(i) = Value(x(i)) / scale(i); });
  }

 private:
  Index count() const { return rows_.indices.ownCount; }
  Array<Value> random(double lowest) const {
    return randomVector<Value>(rows_.indices, count(), lowest);
  }

  TrialResult solve(const Array<Value>& b, const TrialGoal& goal) {
    const auto apply = [&](const Array<Value>& z, const Array<Value>& y) { applyAM(z, y); };
    return trialSolve<Value>(apply, b, count(), rows(), rows_.comm, goal);
  }

  Multiplier<Crs> A_;
  Cycle<Crs> cycle_;
  Scales scales_;
  TpetraOwnership<typename Crs::map_type> rows_;
  VectorsOf<Crs> b_, x_;
};

}  // namespace Ifpack2RSAI
