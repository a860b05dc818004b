#include "sparse/product.hpp"

#include <KokkosKernels_Handle.hpp>
#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spgemm.hpp>

#include "sparse/scalar_types.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
Lines<Scalar> localProduct(const Lines<Scalar>& A, const Lines<Scalar>& B, Index columnsOfB) {
  if (A.entries() == 0 || B.entries() == 0) {
    return allocateLines<Scalar>("product", A.count(), [](Index) { return 0; });
  }
  using Space = Kokkos::HostSpace;
  using Matrix =
      KokkosSparse::CrsMatrix<Scalar, Index, Kokkos::Device<ExecutionSpace, Space>, void, Offset>;
  const auto matrixOf = [](const Lines<Scalar>& rows, Index columns) {
    return Matrix("Ifpack2RSAI::factor", rows.count(), columns, rows.entries(), rows.value,
                  rows.start, rows.index);
  };
  const Matrix left = matrixOf(A, B.count()), right = matrixOf(B, columnsOfB);
  KokkosKernels::Experimental::KokkosKernelsHandle<Offset, Index, Scalar, ExecutionSpace, Space,
                                                   Space>
      handle;
  handle.create_spgemm_handle(threadCount() > 1 ? KokkosSparse::SPGEMM_KK
                                                : KokkosSparse::SPGEMM_SERIAL);
  Matrix C;
  KokkosSparse::spgemm_symbolic(handle, left, false, right, false, C);
  KokkosSparse::spgemm_numeric(handle, left, false, right, false, C);
  const auto start = allocate<Offset>("product::start", C.graph.row_map.extent(0));
  std::copy_n(C.graph.row_map.data(), start.extent(0), start.data());
  return {start, C.graph.entries, C.values};
}

#define INSTANTIATE(Scalar) \
  template Lines<Scalar> localProduct(const Lines<Scalar>&, const Lines<Scalar>&, Index);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#ifndef HAVE_TPETRA_INST_DOUBLE
INSTANTIATE(double)  // For graphs.
#endif

}  // namespace Ifpack2RSAI
