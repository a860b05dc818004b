#include "column/gelsy.hpp"

#include <algorithm>
#include <limits>

// Teuchos::LAPACK has no GELSY, but its configuration says how Fortran names are spelt. The
// engine's tests on threads have Kokkos alone.
#if __has_include(<Teuchos_config.h>)
#include <Teuchos_config.h>
#endif
#ifdef F77_BLAS_MANGLE
#define LAPACK_NAME F77_BLAS_MANGLE
#else
#define LAPACK_NAME(name, NAME) name##_
#endif
#define SGELSY_F77 LAPACK_NAME(sgelsy, SGELSY)
#define DGELSY_F77 LAPACK_NAME(dgelsy, DGELSY)
#define CGELSY_F77 LAPACK_NAME(cgelsy, CGELSY)
#define ZGELSY_F77 LAPACK_NAME(zgelsy, ZGELSY)

extern "C" {
using Int = const int*;
void SGELSY_F77(Int m, Int n, Int nrhs, float* a, Int lda, float* b, Int ldb, int* jpvt,
                const float* rcond, int* rank, float* work, Int lwork, int* info);
void DGELSY_F77(Int m, Int n, Int nrhs, double* a, Int lda, double* b, Int ldb, int* jpvt,
                const double* rcond, int* rank, double* work, Int lwork, int* info);
void CGELSY_F77(Int m, Int n, Int nrhs, void* a, Int lda, void* b, Int ldb, int* jpvt,
                const float* rcond, int* rank, void* work, Int lwork, float* rwork, int* info);
void ZGELSY_F77(Int m, Int n, Int nrhs, void* a, Int lda, void* b, Int ldb, int* jpvt,
                const double* rcond, int* rank, void* work, Int lwork, double* rwork, int* info);
}

namespace Ifpack2RSAI {
namespace {

template <class Scalar>
void solveAll(int m, int n, int nrhs, Real<Scalar> rcond, Scalar* A, Scalar* b, int* pivots,
              Scalar* work, [[maybe_unused]] Real<Scalar>* realWork) {
  const int ldb = std::max(m, n);
  const int lwork = static_cast<int>(gelsyWorkSize(n));
  int rank = 0;
  int info = 0;  // Only illegal arguments set it.
  std::fill_n(pivots, n, 0);
  if constexpr (std::is_same_v<Scalar, float>) {
    SGELSY_F77(&m, &n, &nrhs, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, &info);
  } else if constexpr (std::is_same_v<Scalar, double>) {
    DGELSY_F77(&m, &n, &nrhs, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, &info);
  } else if constexpr (std::is_same_v<Real<Scalar>, float>) {
    CGELSY_F77(&m, &n, &nrhs, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, realWork, &info);
  } else {
    ZGELSY_F77(&m, &n, &nrhs, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, realWork, &info);
  }
}

}  // namespace

template <class Scalar>
void gelsy(int m, int n, Scalar* A, Scalar* b, int* pivots, Scalar* work, Real<Scalar>* realWork) {
  solveAll(m, n, 1, roundingLevel<Scalar>, A, b, pivots, work, realWork);
}

template <class Scalar>
std::vector<Scalar> pseudoInverse(std::vector<Scalar> A, int n, Real<Scalar> rcond) {
  std::vector<Scalar> inverse(A.size(), Scalar(0));
  if (n == 0) return inverse;
  for (Offset e = 0; e < inverse.size(); e += n + 1) inverse[e] = Scalar(1);
  std::vector<int> pivots(n);
  std::vector<Scalar> work(gelsyWorkSize(n));
  std::vector<Real<Scalar>> realWork(2 * pivots.size());
  solveAll(n, n, n, rcond, A.data(), inverse.data(), pivots.data(), work.data(), realWork.data());
  return inverse;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define INSTANTIATE(Scalar)                                                      \
  template void gelsy(int, int, Scalar*, Scalar*, int*, Scalar*, Real<Scalar>*); \
  template std::vector<Scalar> pseudoInverse(std::vector<Scalar>, int, Real<Scalar>);
// NOLINTEND(bugprone-macro-parentheses)
INSTANTIATE(float)
INSTANTIATE(double)
INSTANTIATE(Kokkos::complex<float>)
INSTANTIATE(Kokkos::complex<double>)

}  // namespace Ifpack2RSAI
