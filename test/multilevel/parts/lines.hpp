#pragma once

// Between dense matrices and the library's own types, which need no Tpetra of that scalar type.

#include <gmock/gmock.h>
#include <Teuchos_BLAS_types.hpp>
#include <Tpetra_Core.hpp>

#include "multilevel/structure/structure.hpp"
#include "support/dense_problems.hpp"

namespace Ifpack2RSAI::testing {

template <class, class... Rest>
using TypesAfter = ::testing::Types<Rest...>;

using Scalars = ::testing::Types<float, double, Kokkos::complex<double>>;

/// What rounding may leave of a well-conditioned formula.
template <class Scalar>
inline constexpr double tolerance = sizeof(Real<Scalar>) == sizeof(float) ? 2e-4 : 1e-10;

inline const Comm& allRanks() { return *Tpetra::getDefaultComm(); }

template <class Scalar>
Scalar rounded(Complex x) {
  if constexpr (isComplex<Scalar>) {
    return {static_cast<Real<Scalar>>(x.real()), static_cast<Real<Scalar>>(x.imag())};
  } else {
    return static_cast<Scalar>(x.real());
  }
}

template <class Scalar>
Complex widened(const Scalar& x) {
  if constexpr (isComplex<Scalar>) {
    return {x.real(), x.imag()};
  } else {
    return x;
  }
}

/// A unitary diagonal matrix with one phase for each so many rows; for a real type, the identity.
template <class Scalar>
Matrix phases(int n, int rowsAlike = 1) {
  return Matrix::diagonal(n, [&](int i) {
    const int group = i / rowsAlike;
    return std::polar(1.0, isComplex<Scalar> ? 0.7 * group * group : 0);
  });
}

/// U A U^H. It has the eigenvalues of A, and U times its eigenvectors.
template <class Scalar>
Matrix turned(const Matrix& A, int rowsAlike = 1) {
  const Matrix U = phases<Scalar>(A.rows(), rowsAlike);
  return U * A * U.adjoint();
}

inline Matrix ones(int n) {
  return {n, 1, [](int, int) { return 1; }};
}

/// Rank after rank, in whole nodes.
inline Numbering evenNumbering(int n, int blockSize = 1, const Comm& comm = allRanks()) {
  std::vector<GlobalIndex> starts;
  for (GlobalIndex r = 0; r <= comm.getSize(); ++r)
    starts.push_back(n / blockSize * r / comm.getSize() * blockSize);
  return Numbering(std::make_shared<Contiguous>(comm, starts));
}

template <class Scalar>
SquareMatrix<Scalar> squareOf(const Matrix& A, int blockSize = 1, const Comm& comm = allRanks()) {
  Numbering numbering = evenNumbering(A.rows(), blockSize, comm);
  GrowingLines<Scalar> rows;
  for (Index l = 0; l < numbering.ownCount(); ++l) {
    for (int j = 0; j < A.columns(); ++j) {
      const Complex a = A(static_cast<int>(numbering.globalOf(l)), j);
      if (a != 0.0)
        rows.add(numbering.enter({j, numbering.ownership().ownersOf({j})[0]}), rounded<Scalar>(a));
    }
    rows.endLine();
  }
  return squareMatrixOf<Scalar>({rows.onDevice(), numbering});
}

/// The own rows of X. Each of them serves so many unknowns.
template <class T>
Table<T> ownPartOf(const Matrix& X, const Numbering& numbering, int repeats = 1) {
  auto own = filledTable("own", numbering.ownCount(), X.columns(), T(0));
  for (Index l = 0; l < numbering.ownCount(); ++l) {
    for (int m = 0; m < X.columns(); ++m)
      own[l][m] = rounded<T>(X(static_cast<int>(numbering.globalOf(l)) / repeats, m));
  }
  return own;
}

/// The ranks' rows one after another, on all ranks. fill(l, row) writes own row l.
inline Matrix stacked(Index count, int columns, const std::function<void(Index, Complex*)>& fill) {
  const std::vector<GlobalIndex> starts = startsOfRanks(allRanks(), count);
  Matrix own(static_cast<int>(starts.back()), columns), all = own;
  for (Index l = 0; l < count; ++l)
    fill(l, &own(static_cast<int>(starts[allRanks().getRank()]) + l, 0));
  Teuchos::reduceAll(allRanks(), Teuchos::REDUCE_SUM, 2 * own.rows() * columns, own.parts(),
                     all.parts());
  return all;
}

template <class Scalar>
Matrix denseOf(const Lines<Scalar>& rows, const Numbering& columns) {
  const auto width = static_cast<int>(sumOverRanks(allRanks(), columns.ownCount()));
  return stacked(rows.count(), width, [&](Index l, Complex* row) {
    for (Offset e = rows.start(l); e < rows.start(l + 1); ++e)
      row[columns.globalOf(rows.index(e))] += widened(rows.value(e));
  });
}

template <class T>
Matrix denseOf(const Table<T>& X, Index count) {
  return stacked(count, X.width, [&](Index l, Complex* row) {
    for (Index m = 0; m < X.width; ++m) row[m] = widened(X[l][m]);
  });
}

inline Matrix inMode(const Matrix& A, Teuchos::ETransp mode) {
  return mode == Teuchos::NO_TRANS ? A : mode == Teuchos::TRANS ? A.transposed() : A.adjoint();
}
inline constexpr Teuchos::ETransp modes[] = {Teuchos::NO_TRANS, Teuchos::TRANS,
                                             Teuchos::CONJ_TRANS};

}  // namespace Ifpack2RSAI::testing
