#pragma once

#include "core/multiply.hpp"
#include "tpetra/assembly.hpp"
#include "tpetra/product_queue.hpp"
#include "tpetra/work_vectors.hpp"

namespace Ifpack2RSAI {

/// y = alpha A x + beta z in rows rowAt(0) to rowAt(count - 1), in one pass. z is not read if beta
/// is 0. x is a pointer, or is indexed as one.
template <class Scalar, class RowAt, class Vector>
void multiplyAndAdd(const Lines<Scalar>& A, Index count, const RowAt& rowAt, const Vector& x,
                    Scalar* y, Scalar alpha, Scalar beta, const Scalar* z) {
  if (beta == Scalar(0))
    return forEach(
        "multiply", count,
        KOKKOS_LAMBDA(Index r) { y[rowAt(r)] = alpha * rowTimes(A, rowAt(r), x); });
  forEach(
      "multiplyAndAdd", count, KOKKOS_LAMBDA(Index r) {
        const Index i = rowAt(r);
        y[i] = alpha * rowTimes(A, i, x) + beta * z[i];
      });
}

/// The rows from `first` on.
struct RowsFrom {
  KOKKOS_FUNCTION Index operator()(Index r) const { return first + r; }
  Index first;
};

/// A vector whose ghosts lie in another, at the same indices.
template <class Scalar>
struct SplitVector {
  KOKKOS_FUNCTION const Scalar& operator[](Index j) const {
    return (j < ownCount ? own : ghosts)[j];
  }
  const Scalar *own, *ghosts;
  Index ownCount;
};

/// The sorted rows that reach a ghost, or those that do not.
template <class Scalar>
Array<Index> rowsThatReach(const Lines<Scalar>& A, Index ownCount, bool reach) {
  return indicesWhere(
      "findBoundary", A.count(), KOKKOS_LAMBDA(Index i) {
        return (A[i].length > 0 && A.index(A.start(i + 1) - 1) >= ownCount) == reach;
      });
}

/// One operator of a chain or a cycle, with the update that follows its product.
///
/// A matrix times one vector takes one pass on a CPU, which multiplies the rows that need no other
/// rank while the messages travel. On a GPU it joins a queue, if it is small and needs no other
/// rank. All else is left to the operator's own apply().
template <class Crs>
class Multiplier {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = ScalarOf<Crs>;
  using Vectors = VectorsOf<Crs>;

  Multiplier() = default;

  /// A matrix must come from assembled() or assembledAgainst().
  explicit Multiplier(const Teuchos::RCP<const OperatorOf<Crs>>& op) : op_(op) {
    const auto* const matrix = isOnOurSpace<Crs> ? dynamic_cast<const Crs*>(op.get()) : nullptr;
    if (matrix == nullptr) return;
    import_ = matrix->getGraph()->getImporter();
    export_ = matrix->getGraph()->getExporter();
    if (isGpu && (!import_.is_null() || !export_.is_null() ||
                  matrix->getGlobalNumEntries() > ProductQueue<Scalar>::mostEntries))
      return;
    const auto local = matrix->getLocalMatrixDevice();
    rows_ = {borrowed<Offset>(local.graph.row_map), borrowed<Index>(local.graph.entries),
             borrowed<Scalar>(local.values)};
    if (import_.is_null()) return;
    const auto own = static_cast<Index>(import_->getNumSameIDs());
    interior_ = rowsThatReach(*rows_, own, false);
    boundary_ = rowsThatReach(*rows_, own, true);
  }

  const OperatorOf<Crs>* operator->() const { return op_.get(); }

  /// Y = alpha op(X) + beta Z. Z may be Y, and is not read if beta is 0. The caller flushes the
  /// queue, which may be null.
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta,
             const Vectors& Z, ProductQueue<Scalar>* queue) const {
    if (rows_ && mode == Teuchos::NO_TRANS && X.getNumVectors() == 1 &&
        (!isGpu || queue != nullptr))
      return multiply(*rows_, X, Y, alpha, beta, Z, queue);
    if constexpr (isGpu) {
      if (queue != nullptr) queue->flush();
    }
    if (beta != SC(0) && &Z != &Y) Tpetra::deep_copy(Y, Z);
    if (mode == Teuchos::NO_TRANS) return op_->apply(X, Y, mode, alpha, beta);
    // A transposed product keeps its message buffers in its target, and resizes them when another
    // matrix has used them, so it gets a target of its own.
    Vectors& own = image_.on(op_->getDomainMap(), X.getNumVectors());
    op_->apply(X, own, mode);
    Y.update(alpha, own, beta);
  }

  /// Y = op(X).
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             ProductQueue<Scalar>* queue = nullptr) const {
    apply(X, Y, mode, SC(1), SC(0), Y, queue);
  }

 private:
  // The matrix keeps it alive. A counted view would lock the host out of the matrix.
  template <class T, class View>
  static Array<T> borrowed(const View& view) {
    if constexpr (std::is_same_v<typename View::non_const_value_type, T>) {
      return {ViewOn<T>(const_cast<T*>(view.data()), view.size()), Place::device};
    } else {
      return arrayOf<T>(view);
    }
  }

  static const Scalar* dataOf(const Vectors& X) {
    return X.getLocalViewDevice(Tpetra::Access::ReadOnly).data();
  }
  static Scalar* writableDataOf(Vectors& Y) {
    return Y.getLocalViewDevice(Tpetra::Access::ReadWrite).data();
  }

  void multiply(const Lines<Scalar>& A, const Vectors& X, Vectors& Y, Scalar alpha, Scalar beta,
                const Vectors& Z, [[maybe_unused]] ProductQueue<Scalar>* queue) const {
    const Scalar *const x = dataOf(X), *const z = dataOf(Z);
    Scalar* const y = writableDataOf(Y);
    const auto own = static_cast<Index>(Y.getLocalLength());
    // In this mode Tpetra moves only the entries that change ranks.
    constexpr bool isRestricted = true;
    if constexpr (isGpu) {
      queue->push({A.count(), A.start.view().data(), A.index.view().data(), A.value.view().data(),
                   x, z, y, alpha, beta});
    } else if (!import_.is_null()) {
      Vectors& ghosts = ghosts_.on(import_->getTargetMap(), 1);
      ghosts.beginImport(X, *import_, Tpetra::INSERT, isRestricted);
      multiplyAndAdd(A, sizeOf(interior_), interior_, x, y, alpha, beta, z);
      ghosts.endImport(X, *import_, Tpetra::INSERT, isRestricted);
      const SplitVector<Scalar> both{x, dataOf(ghosts), static_cast<Index>(X.getLocalLength())};
      multiplyAndAdd(A, sizeOf(boundary_), boundary_, both, y, alpha, beta, z);
    } else if (!export_.is_null()) {
      Vectors& ghosts = ghosts_.on(export_->getSourceMap(), 1);
      multiplyAndAdd(A, A.count() - own, RowsFrom{own}, x, writableDataOf(ghosts), alpha, Scalar(0),
                     z);
      Y.beginExport(ghosts, *export_, Tpetra::ADD, isRestricted);
      multiplyAndAdd(A, own, RowsFrom{0}, x, y, alpha, beta, z);
      Y.endExport(ghosts, *export_, Tpetra::ADD, isRestricted);
    } else {
      multiplyAndAdd(A, own, RowsFrom{0}, x, y, alpha, beta, z);
    }
  }

  Teuchos::RCP<const OperatorOf<Crs>> op_;
  Teuchos::RCP<const typename Crs::import_type> import_;
  Teuchos::RCP<const typename Crs::export_type> export_;
  std::optional<Lines<Scalar>> rows_;  ///< Where our own kernels multiply.
  Array<Index> interior_, boundary_;
  mutable WorkVectors<Vectors> ghosts_, image_;
};

}  // namespace Ifpack2RSAI
