#pragma once

#include "multilevel/cycle.hpp"
#include "multilevel/hierarchy.hpp"
#include "rescue/trial_solve.hpp"

namespace Ifpack2RSAI {

/// A level as cycle() wants it, on the host.
template <class Scalar>
class HostStage {
 public:
  using Value = Wide<Scalar>;
  using Vector = Array<Value>;

  /// Collective. `finer` interpolates from this level, or is null. `A` is given for a last level
  /// that is to be tried.
  HostStage(const Level<Scalar>& level, const DistributedRows<Scalar>* A, const HostStage* finer)
      : M_(level.M) {
    if (A != nullptr) A_.emplace(*A);
    if (level.transfers) {
      R_.emplace(level.transfers->R);
      P_.emplace(level.transfers->P);
    }
    for (const auto* matrix : {&A_, &R_}) size_ = std::max(size_, *matrix ? (*matrix)->size() : 0);
    if (finer != nullptr) size_ = std::max(size_, finer->P_->size());
    r_ = zeros();
    x_ = zeros();
    if (finer != nullptr) b_ = zeros();
  }

  /// With room for the ghosts of every matrix that reads it.
  Vector zeros() const { return filled("trial::vector", size_, Value(0)); }
  Vector& r() const { return r_; }
  Vector& b() const { return b_; }
  Vector& x() const { return x_; }
  const Multiplier<Scalar>& A() const { return *A_; }

  void smooth(const Vector& in, const Vector& out, int beta) const {
    if (beta == 0) return M_.multiply(in, out);
    M_.times(in, [&](Index i, const Value& sum) { out(i) += sum; });
  }
  void residual(const Vector& b, const Vector& x, const Vector& r) const {
    A_->times(x, [&](Index i, const Value& sum) { r(i) = b(i) - sum; });
  }
  void restrictTo(const Vector& in, const Vector& out) const { R_->multiply(in, out); }
  void addInterpolated(const Vector& in, const Vector& out) const {
    P_->times(in, [&](Index i, const Value& sum) { out(i) += sum; });
  }

 private:
  Multiplier<Scalar> M_;
  std::optional<Multiplier<Scalar>> A_, R_, P_;
  Index size_ = M_.size();
  mutable Vector r_, b_, x_;
};

/// The cycle over some levels, and two ways to try it. All members are collective.
template <class Scalar>
class LevelTrial {
 public:
  /// Over levels [first, end). A is the matrix of the first.
  LevelTrial(const std::vector<Level<Scalar>>& levels, std::size_t first, std::size_t end,
             const DistributedRows<Scalar>& A)
      : nodes_(A.columns), n_(levels[first].rows), scales_(levels[first].reusable->scales) {
    stages_.reserve(end - first);
    for (std::size_t l = first; l < end; ++l) {
      Level<Scalar> level = levels[l];
      if (l + 1 == end) level.transfers.reset();
      const DistributedRows<Scalar>* const own = level.transfers ? &level.transfers->A : nullptr;
      stages_.emplace_back(level, l == first ? &A : own, l == first ? nullptr : &stages_.back());
    }
  }

  /// As a preconditioner, on a random b. The rows are scaled as they were for M.
  TrialResult solve(const TrialGoal& goal) const {
    const HostStage<Scalar>& top = stages_.front();
    const Vector b = top.zeros(), unscaled = top.zeros();
    forEach("trial::randomize", count(),
            [&](Index i) { b(i) = pseudoRandom(nodes_.globalOf(i)) - 0.5; });
    const auto apply = [&](const Vector& z, const Vector& y) {
      forEach("trial::unscale", count(), [&](Index i) { unscaled(i) = z(i) / scales_.row(i); });
      cycle(stages_, 0, unscaled, top.x());
      top.A().times(top.x(),
                    [&](Index i, const Wide<Scalar>& sum) { y(i) = sum * scales_.row(i); });
    };
    return trialSolve(apply, b, count(), n_, nodes_.team(), goal);
  }

  /// By itself, on an error that has a smooth part and a rough one: the size of its last correction
  /// over that of the one before. Unlike the error, that shrinks even if A is singular. It takes
  /// two cycles where the result is then `enough`, and up to four, as transport can make it rise
  /// first.
  double contraction(double enough) const {
    const HostStage<Scalar>& top = stages_.front();
    const Vector error = top.zeros(), b = top.zeros(), correction = top.x();
    forEach("trial::randomize", count(),
            [&](Index i) { error(i) = pseudoRandom(nodes_.globalOf(i)) * scales_.column(i); });
    const auto step = [&] {
      top.A().multiply(error, b);
      cycle(stages_, 0, b, top.x());
      forEach("trial::step", count(), [&](Index i) { error(i) -= correction(i); });
      return sumsInAnyOrder(nodes_.team(), count(), n_, [&](Index i) {
        return std::array{squared(correction(i) / scales_.column(i))};
      })[0];
    };
    double last = step(), ratio = HUGE_VAL;
    for (int cycles = 2; cycles <= 4 && ratio >= enough; ++cycles) {
      const double now = step();
      ratio = now == 0 ? 0 : std::sqrt(now / std::exchange(last, now));
    }
    return ratio;
  }

 private:
  using Vector = typename HostStage<Scalar>::Vector;

  Index count() const { return nodes_.ownCount(); }

  Numbering nodes_;
  std::int64_t n_;
  Scales scales_;
  std::vector<HostStage<Scalar>> stages_;
};

}  // namespace Ifpack2RSAI
