#pragma once

#include "column/column_set.hpp"
#include "column/gelsy.hpp"
#include "column/normal_equations.hpp"

namespace Ifpack2RSAI {

/// The plain kernel: a fresh rank-revealing QR of the dense block A(I, J) for each solve.
template <class Scalar>
class ReferenceKernel {
 public:
  explicit ReferenceKernel(Workspace& room)
      : block_(room.take<Scalar>(room.capacity.block)),
        b_(room.take<Scalar>(std::max(room.capacity.rows, room.capacity.pattern))),
        work_(room.take<Scalar>(gelsyWorkSize(room.capacity.pattern))),
        realWork_(room.take<Real<Scalar>>(2 * room.capacity.pattern)),
        pivots_(room.take<int>(room.capacity.pattern)),
        blockRow_(room.take<Index>(room.capacity.rows)) {}

  /// Sets y, r and the residual norm.
  Shortage solve(LocalProblem<Scalar>& problem, const Demand&, Effort& effort) {
    const Index n = problem.size;
    const Index m = numberTouchedRows(problem);
    const Offset blockSize = static_cast<Offset>(m) * n;
    if (blockSize > block_.size()) return shortOfBlock;

    for (Offset e = 0; e < blockSize; ++e) block_(e) = Scalar(0);
    for (Index j = 0; j < n; ++j) {
      const auto& a = problem.J(j);
      for (Index t = 0; t < a.length; ++t) {
        block_(static_cast<Offset>(j) * m + blockRow_(a.row[t])) = a.value[t];
      }
    }
    for (Index i = 0; i < std::max(m, n); ++i) b_(i) = Scalar(i == 0 ? 1 : 0);

    gelsy(m, n, block_.data(), b_.data(), pivots_.data(), work_.data(), realWork_.data());
    for (Index j = 0; j < n; ++j) problem.y(j) = b_(j);
    problem.updateResidual();
    effort.multiplyAdds += static_cast<float>(blockSize) * static_cast<float>(n);
    return noShortage;
  }

  /// Returns whether the residual norm no longer is that of y.
  bool drop(LocalProblem<Scalar>& problem, DropTolerance<Scalar> tolerance) const {
    return problem.drop(tolerance);
  }

 private:
  // Leaves out the rows that only dropped columns touched.
  Index numberTouchedRows(const LocalProblem<Scalar>& problem) {
    for (Index i = 0; i < problem.I.size(); ++i) blockRow_(i) = noIndex;
    Index count = 0;
    blockRow_(0) = count++;
    for (Index j = 0; j < problem.size; ++j) {
      const auto& a = problem.J(j);
      for (Index t = 0; t < a.length; ++t) {
        if (blockRow_(a.row[t]) == noIndex) blockRow_(a.row[t]) = count++;
      }
    }
    return count;
  }

  Span<Scalar> block_;
  Span<Scalar> b_;
  Span<Scalar> work_;
  Span<Real<Scalar>> realWork_;
  Span<int> pivots_;
  Span<Index> blockRow_;
};

}  // namespace Ifpack2RSAI
