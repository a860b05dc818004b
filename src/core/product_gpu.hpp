#pragma once

// Products by Kokkos Kernels, whose hash tables suit a GPU.

#include <KokkosKernels_Handle.hpp>
#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spgemm.hpp>

#include "core/product.hpp"
#include "core/sorting.hpp"

namespace Ifpack2RSAI {

namespace gpu {

/// The product of two matrices of fixed patterns, whose rows are sorted. The constructor is the
/// symbolic half.
template <class Scalar>
class PatternedProduct {
 public:
  PatternedProduct(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width)
      : A_{A.start, A.index, {}}, B_{B.start, B.index, {}}, width_(width) {
    handle_.create_spgemm_handle();
    KokkosSparse::spgemm_symbolic(handle_, matrixOf(A, B.count()), false, matrixOf(B, width), false,
                                  C_);
  }

  bool suits(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width) const {
    return width == width_ && areEqual(A.start, A_.start) && areEqual(A.index, A_.index) &&
           areEqual(B.start, B_.start) && areEqual(B.index, B_.index);
  }

  /// The numeric half. The next call overwrites the result.
  Lines<Scalar> of(const Array<Scalar>& a, const Array<Scalar>& b) {
    const Matrix A = matrixOf({A_.start, A_.index, a}, B_.count()),
                 B = matrixOf({B_.start, B_.index, b}, width_);
#if KOKKOS_VERSION >= 40000
    KokkosSparse::spgemm_numeric(handle_, A, false, B, false, C_);
#else
    // There, the call above throws the symbolic half away.
    KokkosSparse::Experimental::spgemm_numeric(&handle_, A.numRows(), B.numRows(), width_,
                                               A.graph.row_map, A.graph.entries, A.values, false,
                                               B.graph.row_map, B.graph.entries, B.values, false,
                                               C_.graph.row_map, C_.graph.entries, C_.values);
#endif
    const auto start = allocate<Offset>("product", A_.start.size());
    Kokkos::deep_copy(start.view(), C_.graph.row_map);
    return {start, {C_.graph.entries, Place::device}, {C_.values, Place::device}};
  }

 private:
  using Memory = ExecutionSpace::memory_space;
  using Matrix =
      KokkosSparse::CrsMatrix<Scalar, Index, Kokkos::Device<ExecutionSpace, Memory>, void, Offset>;

  static Matrix matrixOf(const Lines<Scalar>& A, Index width) {
    return Matrix("Ifpack2RSAI::factor", A.count(), width, A.entries(), A.value.view(),
                  A.start.view(), A.index.view());
  }

  Lines<Scalar> A_, B_;
  Index width_;
  KokkosKernels::Experimental::KokkosKernelsHandle<Offset, Index, Scalar, ExecutionSpace, Memory,
                                                   Memory>
      handle_;
  Matrix C_;
};

/// A B, by the symbolic half in `kept` if that suits. The result may share its arrays with `kept`.
template <class Scalar>
Lines<Scalar> product(const Lines<Scalar>& left, const Lines<Scalar>& right, Index width,
                      std::shared_ptr<void>& kept) {
  if (left.entries() == 0 || right.entries() == 0)
    return {filled("product", left.count() + Offset{1}, Offset{0}), {}, {}};
  const Lines<Scalar> A = sorted(left), B = sorted(right);
  if (!kept || !static_cast<PatternedProduct<Scalar>*>(kept.get())->suits(A, B, width))
    kept = std::make_shared<PatternedProduct<Scalar>>(A, B, width);
  return static_cast<PatternedProduct<Scalar>*>(kept.get())->of(A.value, B.value);
}

}  // namespace gpu

}  // namespace Ifpack2RSAI
