#pragma once

// The column engine on a small dense matrix, with no Tpetra around it.

#include <complex>
#include <vector>

#include "column/settings.hpp"
#include "core/array.hpp"
#include "support/dense.hpp"

namespace Ifpack2RSAI::testing {

using Dense = std::vector<std::vector<Complex>>;  ///< By columns.

struct DenseInverse {
  Dense M;
  std::vector<double> residuals;  ///< As the engine reports them.
  int missed = 0;
  int limited = 0;
  int qrFallbacks = 0;
  int leftToHost = 0;
};

/// Rounds A to Scalar, and builds M in that type: on the host, or first on the device.
template <class Scalar>
DenseInverse invert(const Dense& A, const ColumnSettings& settings, Place place = Place::host);

/// Rounds a Hermitian positive definite A to Scalar, and builds G in that type.
template <class Scalar>
Matrix factor(const Matrix& A, double epsilon, int c, int lmax, Place place = Place::host);

/// The least-squares solution for e_0 over all columns of A, in registers of that size.
std::vector<double> solveInRegisters(const Dense& A, int registerBytes);

}  // namespace Ifpack2RSAI::testing
