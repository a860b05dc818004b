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

/// Tries the cycle over levels [first, end) on a random b, as a preconditioner for A, the matrix of
/// the first. The rows are scaled as they were for its M. Collective.
template <class Scalar>
TrialResult levelTrial(const std::vector<Level<Scalar>>& levels, std::size_t first, std::size_t end,
                       const DistributedRows<Scalar>& A, const TrialGoal& goal) {
  using Vector = typename HostStage<Scalar>::Vector;
  std::vector<HostStage<Scalar>> stages;
  stages.reserve(end - first);
  for (std::size_t l = first; l < end; ++l) {
    Level<Scalar> level = levels[l];
    if (l + 1 == end) level.transfers.reset();
    const DistributedRows<Scalar>* const own = level.transfers ? &level.transfers->A : nullptr;
    stages.emplace_back(level, l == first ? &A : own, l == first ? nullptr : &stages.back());
  }
  const HostStage<Scalar>& top = stages.front();
  const Index count = A.rows.count();
  const Array<double>& scale = levels[first].reusable->scales.row;
  const Vector b = top.zeros(), unscaled = top.zeros();
  forEach("trial::randomize", count, [&](Index i) {
    b(i) = A.rows[i].length > 0 ? pseudoRandom(A.columns.globalOf(i)) - 0.5 : 0;
  });
  const auto apply = [&](const Vector& z, const Vector& y) {
    forEach("trial::unscale", count, [&](Index i) { unscaled(i) = z(i) / scale(i); });
    cycle(stages, 0, unscaled, top.x());
    top.A().times(top.x(), [&](Index i, const Wide<Scalar>& sum) { y(i) = sum * scale(i); });
  };
  return trialSolve(apply, b, count, levels[first].rows, A.columns.team(), goal);
}

}  // namespace Ifpack2RSAI
