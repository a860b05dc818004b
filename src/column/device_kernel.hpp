#pragma once

#include "column/column_set.hpp"
#include "column/normal_equations.hpp"

namespace Ifpack2RSAI {

/// Solves the normal equations on one thread of a GPU, by G = L L^H. Row j of L depends only on
/// the columns up to j, so a loop computes just the rows of the indices that it added.
template <class Scalar>
class DeviceKernel {
 public:
  KOKKOS_FUNCTION explicit DeviceKernel(Workspace& room)
      : L_(room.take<Scalar>(room.capacity.pattern * (room.capacity.pattern + 1) / 2)),
        rowK_(room.take<Scalar>(room.capacity.pattern)),
        correction_(room.take<Scalar>(room.capacity.pattern)) {}

  /// Sets y, r and the residual norm.
  KOKKOS_FUNCTION Shortage solve(LocalProblem<Scalar>& problem, const Demand&, Effort& effort) {
    const Index n = problem.size;
    Index j = 0;
    while (j < n && problem.J(j).factoredAt == j) ++j;
    for (Index i = 0; i < problem.I.size(); ++i) problem.r(i) = Scalar(0);
    for (; j < n; ++j) {
      if (!factorRow(problem, j)) return shortOfAccuracy;
      effort.multiplyAdds += static_cast<float>(j * (problem.J(j).length + j / 2.0));
    }
    Real<Scalar> largest = 1;
    for (j = 0; j < n; ++j) {
      problem.y(j) = rowK_(j);
      largest = max(largest, squared(rowOfL(j)[j]));
    }
    substitute(problem.y.data(), n);
    problem.updateResidual();
    return isWellConditioned(problem, 1 / largest) || refine(problem, *this, correction_)
               ? noShortage
               : shortOfAccuracy;
  }

  /// Returns whether the residual norm no longer is that of y.
  KOKKOS_FUNCTION bool drop(LocalProblem<Scalar>& problem, DropTolerance<Scalar> tolerance) const {
    return problem.drop(tolerance);
  }

  /// Overwrites x, which holds conj(b), with G^-1 b.
  KOKKOS_FUNCTION void substitute(Scalar* x, Index n) const {
    for (Index j = 0; j < n; ++j) {
      const Scalar* const row = rowOfL(j);
      Scalar sum = conjugate(x[j]);
      for (Index t = 0; t < j; ++t) sum -= row[t] * x[t];
      x[j] = sum * realPart(row[j]);
    }
    for (Index j = n - 1; j >= 0; --j) {
      const Scalar* const row = rowOfL(j);
      const Scalar known = x[j] *= realPart(row[j]);
      for (Index t = 0; t < j; ++t) x[t] -= conjugate(row[t]) * known;
    }
  }

 private:
  /// It ends in 1 / l_jj.
  KOKKOS_FUNCTION Scalar* rowOfL(Index j) const { return L_.data() + j * (j + 1) / 2; }

  // The column is spread over r, which is zero before and after. False if the pivot has lost more
  // digits than refinement can restore.
  KOKKOS_FUNCTION bool factorRow(LocalProblem<Scalar>& problem, Index j) {
    constexpr Real<Scalar> leastPivot = isDouble<Scalar> ? 1e-11 : 1e-4;
    const auto a = problem.J(j);
    Scalar *const spread = problem.r.data(), *const row = rowOfL(j);
    for (Index t = 0; t < a.length; ++t) spread[a.row[t]] = a.value[t];
    Real<Scalar> pivot = 1;
    for (Index i = 0; i < j; ++i) {
      const auto b = problem.J(i);
      const Scalar* const above = rowOfL(i);
      Scalar sum(0);
      for (Index t = 0; t < b.length; ++t) sum += conjugate(spread[b.row[t]]) * b.value[t];
      for (Index t = 0; t < i; ++t) sum -= row[t] * conjugate(above[t]);
      pivot -= squared(row[i] = sum * realPart(above[i]));
    }
    rowK_(j) = spread[0];
    for (Index t = 0; t < a.length; ++t) spread[a.row[t]] = Scalar(0);
    if (!(pivot > leastPivot)) return false;
    row[j] = 1 / std::sqrt(pivot);
    problem.J(j).factoredAt = j;
    return true;
  }

  Span<Scalar> L_;
  Span<Scalar> rowK_;  ///< A(k, J).
  Span<Scalar> correction_;
};

}  // namespace Ifpack2RSAI
