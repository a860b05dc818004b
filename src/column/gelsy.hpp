#pragma once

#include "column/types.hpp"

namespace Ifpack2RSAI {

/// LAPACK's xGELSY for one right-hand side: the least-squares solution of least norm, by QR with
/// column pivoting. A is m x n, by columns; b has max(m, n) entries, and returns the solution.
/// `work` has gelsyWorkSize(n) entries, and `realWork` 2 n.
template <class Scalar>
void gelsy(int m, int n, Scalar* A, Scalar* b, int* pivots, Scalar* work, Real<Scalar>* realWork);

/// Enough for LAPACK's blocked code.
constexpr Offset gelsyWorkSize(Offset n) { return 40 * (n + 1); }

}  // namespace Ifpack2RSAI
