#pragma once

// What the two kernels that solve G y = A(k, J)^H, with G = A(I, J)^H A(I, J), have in common.

#include "column/local_problem.hpp"

namespace Ifpack2RSAI {

/// The short cuts that a solve may take.
struct Demand {
  double enough = 0;         ///< At this residual norm the column ends, so r itself is not needed.
  double costliestQr = 1e9;  ///< The largest |I| |J|^2 that is worth a QR. This one takes a second.
};

template <class Scalar>
KOKKOS_FUNCTION Real<Scalar> sumOfSquares(const Span<Scalar>& x, Index n) {
  Real<Scalar> sum = 0;
  for (Index j = 0; j < n; ++j) sum += squared(x(j));
  return sum;
}

/// Whether y needs no refinement. Both 1 / pivot and ||y||^2 are lower bounds on the condition
/// number of G.
template <class Scalar>
KOKKOS_FUNCTION bool isWellConditioned(const LocalProblem<Scalar>& problem,
                                       Real<Scalar> leastPivot) {
  constexpr Real<Scalar> trustedCondition = isDouble<Scalar> ? 1e4 : 1e1;
  return leastPivot * trustedCondition > 1 &&
         sumOfSquares(problem.y, problem.size) < trustedCondition;
}

/// Iterative refinement against the true residual: y -= G^-1 A(I, J)^H r. Returns whether y
/// settled. kernel.substitute(x, n) overwrites x, which holds conj(b), with G^-1 b.
IFPACK2RSAI_EITHER_SIDE
template <class Scalar, class Kernel>
KOKKOS_FUNCTION bool refine(LocalProblem<Scalar>& problem, const Kernel& kernel,
                            const Span<Scalar>& correction) {
  // A correction this small, relative to y, leaves an error of about its square.
  constexpr Real<Scalar> settled = isDouble<Scalar> ? 1e-7 : 1e-3;
  constexpr int mostSteps = 4;
  const Index n = problem.size;
  for (int step = 0; step < mostSteps; ++step) {
    for (Index j = 0; j < n; ++j) {
      const auto a = problem.J(j);
      Scalar sum(0);
      for (Index t = 0; t < a.length; ++t) sum += a.value[t] * conjugate(problem.r(a.row[t]));
      correction(j) = sum;
    }
    kernel.substitute(correction.data(), n);
    for (Index j = 0; j < n; ++j) problem.y(j) -= correction(j);
    problem.updateResidual();
    const Real<Scalar> bound = settled * settled * sumOfSquares(problem.y, n);
    if (sumOfSquares(correction, n) <= bound) return isFinite(bound);
  }
  return false;
}

}  // namespace Ifpack2RSAI
