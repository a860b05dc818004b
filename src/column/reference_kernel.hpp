#pragma once

#include "column/gelsy.hpp"
#include "column/local_problem.hpp"

namespace Ifpack2RSAI {

/// The short cuts that a solve may take.
struct Demand {
  double enough = 0;         ///< At this residual norm the column ends, so r itself is not needed.
  double costliestQr = 1e9;  ///< The largest |I| |J|^2 that is worth a QR. This one takes a second.
};

/// What the solves of a column have cost.
struct Effort {
  float multiplyAdds = 0;
  int qrFallbacks = 0;
};

/// The plain kernel: a fresh rank-revealing QR of the dense block A(I, J) for each solve.
template <class Scalar>
class ReferenceKernel {
 public:
  explicit ReferenceKernel(const Capacity& capacity)
      : block_(allocate<Scalar>("block", capacity.block)),
        b_(allocate<Scalar>("b", std::max(capacity.rows, capacity.pattern))),
        work_(allocate<Scalar>("work", gelsyWorkSize(capacity.pattern))),
        realWork_(allocate<Real<Scalar>>("realWork", 2 * capacity.pattern)),
        pivots_(allocate<int>("pivots", capacity.pattern)),
        blockRow_(allocate<Index>("blockRow", capacity.rows)) {}

  /// Sets y, r and the residual norm.
  Shortage solve(LocalProblem<Scalar>& problem, const Demand&, Effort& effort) {
    const Index n = problem.size;
    const Index m = numberTouchedRows(problem);
    const Offset blockSize = static_cast<Offset>(m) * n;
    if (blockSize > block_.extent(0)) return shortOfBlock;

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

  Array<Scalar> block_;
  Array<Scalar> b_;
  Array<Scalar> work_;
  Array<Real<Scalar>> realWork_;
  Array<int> pivots_;
  Array<Index> blockRow_;
};

}  // namespace Ifpack2RSAI
