#include "column/dense_matrix.hpp"

#include <numeric>

#include "column/device_columns_def.hpp"
#include "column/host_columns_def.hpp"

namespace Ifpack2RSAI::testing {
namespace {

template <class Scalar>
Scalar rounded(Complex x) {
  if constexpr (isComplex<Scalar>) {
    return {static_cast<Real<Scalar>>(x.real()), static_cast<Real<Scalar>>(x.imag())};
  } else {
    return static_cast<Scalar>(x.real());
  }
}

template <class Scalar>
Complex widened(Scalar x) {
  if constexpr (isComplex<Scalar>) {
    return {x.real(), x.imag()};
  } else {
    return x;
  }
}

template <class Scalar, class Entry>
HeldLines<Scalar> compressed(Index n, const Entry& entry) {
  HeldLines<Scalar> held;
  held.ownCount = n;
  GrowingLines<Scalar> lines;
  for (Index l = 0; l < n; ++l, lines.endLine()) {
    for (Index t = 0; t < n; ++t) {
      if (entry(l, t) != 0.0) lines.add(t, rounded<Scalar>(entry(l, t)));
    }
  }
  held.own = lines.onDevice();
  return held;
}

template <class Scalar>
LocalMatrix<Scalar> localMatrixOf(Dense A) {
  const auto n = static_cast<Index>(A.size());
  LocalMatrix<Scalar> local;
  std::vector<Real<Scalar>> norms(n);
  for (Index j = 0; j < n; ++j) {
    double sum = 0, squares = 0;
    for (const Complex& x : A[j]) {
      sum += std::abs(x);
      squares += std::norm(x);
    }
    const double norm = sum > 0 ? std::sqrt(squares) : 1;
    for (Complex& x : A[j]) x /= norm;
    norms[j] = static_cast<Real<Scalar>>(norm);
    local.norm1 = std::max(local.norm1, static_cast<Real<Scalar>>(sum));
  }
  local.columns = compressed<Scalar>(n, [&](Index j, Index i) { return A[j][i]; });
  local.rows = compressed<Scalar>(n, [&](Index i, Index j) { return A[j][i]; });
  local.columnOfRow = countingUpTo(n);
  local.columnNorm = toArray(norms);
  return local;
}

/// On the host, with how many the device left to it.
template <class Scalar>
std::pair<ColumnSet<Scalar>, int> built(const LocalMatrix<Scalar>& A,
                                        const ColumnSettings& settings, Place place) {
  const Index n = A.rows.ownCount;
  ColumnSet<Scalar> columns;
  int left = n;
  if (place == Place::device && DeviceColumns<Scalar>::takes(settings)) {
    DeviceColumns<Scalar> device(settings, {}, n);
    device.advance(A);
    columns = movedTo<Place::host>(device.columns());
    for (Index k = 0; k < n; ++k) left -= columns.states(k).isFinished ? 1 : 0;
  }
  const LocalMatrix<Scalar> local = onHost(A);
  HostColumns<Scalar> host(settings, columns, n);
  host.advance(local);
  return {host.columns(), left};
}

}  // namespace

template <class Scalar>
DenseInverse invert(const Dense& A, const ColumnSettings& settings, Place place) {
  const auto [columns, left] = built(localMatrixOf<Scalar>(A), settings, place);
  DenseInverse inverse;
  inverse.leftToHost = left;
  for (Index k = 0; k < columns.lines.count(); ++k) {
    const ColumnState& record = columns.states(k);
    const Line<Scalar> m = columns.lines[k];
    auto& column = inverse.M.emplace_back(A.size());
    for (Index t = 0; t < m.length; ++t) column[m.index[t]] = widened(m.value[t]);
    inverse.residuals.push_back(record.residual);
    inverse.missed += record.missed ? 1 : 0;
    inverse.limited += record.limited ? 1 : 0;
    inverse.qrFallbacks += record.effort.qrFallbacks;
  }
  return inverse;
}

template DenseInverse invert<float>(const Dense&, const ColumnSettings&, Place);
template DenseInverse invert<double>(const Dense&, const ColumnSettings&, Place);
template DenseInverse invert<Kokkos::complex<float>>(const Dense&, const ColumnSettings&, Place);
template DenseInverse invert<Kokkos::complex<double>>(const Dense&, const ColumnSettings&, Place);

template <class Scalar>
Matrix factor(const Matrix& A, double epsilon, int c, int lmax, Place place) {
  const Index n = A.rows();
  const auto root = [&](Index i) { return std::sqrt(A(i, i).real()); };
  LocalMatrix<Scalar> local;
  std::vector<Real<Scalar>> norms(n);
  for (Index i = 0; i < n; ++i) norms[i] = static_cast<Real<Scalar>>(root(i));
  local.rows = local.columns =
      compressed<Scalar>(n, [&](Index i, Index j) { return A(i, j) / (root(i) * root(j)); });
  local.columnOfRow = countingUpTo(n);
  local.columnNorm = toArray(norms);
  const Lines<Scalar> rows =
      built(local, {GrowthRule::factor, epsilon, c, lmax}, place).first.lines;
  Matrix G(n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index t = 0; t < rows[i].length; ++t) G(i, rows[i].index[t]) = widened(rows[i].value[t]);
  }
  return G;
}

template Matrix factor<float>(const Matrix&, double, int, int, Place);
template Matrix factor<double>(const Matrix&, double, int, int, Place);
template Matrix factor<Kokkos::complex<float>>(const Matrix&, double, int, int, Place);
template Matrix factor<Kokkos::complex<double>>(const Matrix&, double, int, int, Place);

std::vector<double> solveInRegisters(const Dense& A, int registerBytes) {
  const LocalMatrix<double> local = onHost(localMatrixOf<double>(A));
  const Index n = local.rows.ownCount, k = 0;
  std::vector<char> block(workspaceBytes<LocalProblem<double>>({}) +
                          workspaceBytes<FastKernel<double>>({}));
  Workspace room{{}, block.data()};
  LocalProblem<double> problem(room);
  Effort effort;
  bool limited = false;
  problem.start(&k, 1);
  problem.add(local, toVector(countingUpTo(n)).data(), n, n, limited);
  FastKernel<double>(room, registerBytes).solve(problem, {}, effort);
  return {problem.y.data(), problem.y.data() + n};
}

}  // namespace Ifpack2RSAI::testing
