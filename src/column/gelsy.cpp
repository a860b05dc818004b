#include "column/gelsy.hpp"

#include <algorithm>
#include <limits>

// Teuchos::LAPACK has no GELSY.
extern "C" {
using Int = const int*;
void sgelsy_(Int m, Int n, Int nrhs, float* a, Int lda, float* b, Int ldb, int* jpvt,
             const float* rcond, int* rank, float* work, Int lwork, int* info);
void dgelsy_(Int m, Int n, Int nrhs, double* a, Int lda, double* b, Int ldb, int* jpvt,
             const double* rcond, int* rank, double* work, Int lwork, int* info);
void cgelsy_(Int m, Int n, Int nrhs, void* a, Int lda, void* b, Int ldb, int* jpvt,
             const float* rcond, int* rank, void* work, Int lwork, float* rwork, int* info);
void zgelsy_(Int m, Int n, Int nrhs, void* a, Int lda, void* b, Int ldb, int* jpvt,
             const double* rcond, int* rank, void* work, Int lwork, double* rwork, int* info);
}

namespace Ifpack2RSAI {

template <class Scalar>
void gelsy(int m, int n, Scalar* A, Scalar* b, int* pivots, Scalar* work,
           [[maybe_unused]] Real<Scalar>* realWork) {
  // 1e-15 in double precision.
  const Real<Scalar> rcond = Real<Scalar>(4.5) * std::numeric_limits<Real<Scalar>>::epsilon();
  const int one = 1;
  const int ldb = std::max(m, n);
  const int lwork = static_cast<int>(gelsyWorkSize(n));
  int rank = 0;
  int info = 0;  // Only illegal arguments set it.
  std::fill_n(pivots, n, 0);
  if constexpr (std::is_same_v<Scalar, float>) {
    sgelsy_(&m, &n, &one, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, &info);
  } else if constexpr (std::is_same_v<Scalar, double>) {
    dgelsy_(&m, &n, &one, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, &info);
  } else if constexpr (std::is_same_v<Real<Scalar>, float>) {
    cgelsy_(&m, &n, &one, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, realWork, &info);
  } else {
    zgelsy_(&m, &n, &one, A, &m, b, &ldb, pivots, &rcond, &rank, work, &lwork, realWork, &info);
  }
}

using Complex8 = Kokkos::complex<float>;
using Complex16 = Kokkos::complex<double>;
template void gelsy(int, int, float*, float*, int*, float*, float*);
template void gelsy(int, int, double*, double*, int*, double*, double*);
template void gelsy(int, int, Complex8*, Complex8*, int*, Complex8*, float*);
template void gelsy(int, int, Complex16*, Complex16*, int*, Complex16*, double*);

}  // namespace Ifpack2RSAI
