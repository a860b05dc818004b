#pragma once

#include <limits>
#include <vector>

#include "core/scalars.hpp"

namespace Ifpack2RSAI {

/// Singular values below this share of the largest are rounding error: 1e-15 in double precision.
template <class Scalar>
inline constexpr Real<Scalar> roundingLevel =
    Real<Scalar>(4.5) * std::numeric_limits<Real<Scalar>>::epsilon();

/// LAPACK's xGELSY for one right-hand side: the least-squares solution of least norm, by QR with
/// column pivoting. A is m x n, by columns; b has max(m, n) entries, and returns the solution.
/// `work` has gelsyWorkSize(n) entries, and `realWork` 2 n.
template <class Scalar>
void gelsy(int m, int n, Scalar* A, Scalar* b, int* pivots, Scalar* work, Real<Scalar>* realWork);

/// Of an n x n matrix, both by columns. Singular values below rcond of the largest count as zero.
template <class Scalar>
std::vector<Scalar> pseudoInverse(std::vector<Scalar> A, int n,
                                  Real<Scalar> rcond = roundingLevel<Scalar>);

/// Enough for LAPACK's blocked code.
constexpr Offset gelsyWorkSize(Offset n) { return 40 * (n + 1); }

}  // namespace Ifpack2RSAI
