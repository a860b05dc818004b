#pragma once

#include "core/multiply.hpp"
#include "tpetra/assembly.hpp"
#include "tpetra/product_queue.hpp"
#include "tpetra/work_vectors.hpp"

namespace Ifpack2RSAI {

/// y = alpha A x + beta z in one pass. z is not read if beta is 0.
template <class Scalar>
void multiplyAndAdd(const Lines<Scalar>& A, const Scalar* x, Scalar* y, Scalar alpha, Scalar beta,
                    const Scalar* z) {
  if (beta == Scalar(0))
    return forEach(
        "multiply", A.count(), KOKKOS_LAMBDA(Index i) { y[i] = alpha * rowTimes(A, i, x); });
  forEach(
      "multiplyAndAdd", A.count(),
      KOKKOS_LAMBDA(Index i) { y[i] = alpha * rowTimes(A, i, x) + beta * z[i]; });
}

/// One operator of a chain or a cycle, with the update that follows its product.
///
/// A matrix times one vector takes one pass on a CPU, and on a GPU joins a queue if it is small and
/// needs no other rank. All else is left to the operator's own apply().
template <class Crs>
class Multiplier {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = ScalarOf<Crs>;
  using Vectors = VectorsOf<Crs>;

  Multiplier() = default;

  /// A matrix must have its range map for its row map.
  explicit Multiplier(const Teuchos::RCP<const OperatorOf<Crs>>& op) : op_(op) {
    const auto* const matrix = isOnOurSpace<Crs> ? dynamic_cast<const Crs*>(op.get()) : nullptr;
    if (matrix == nullptr) return;
    import_ = matrix->getGraph()->getImporter();
    if (isGpu &&
        (!import_.is_null() || matrix->getGlobalNumEntries() > ProductQueue<Scalar>::mostEntries))
      return;
    const auto local = matrix->getLocalMatrixDevice();
    rows_ = {borrowed<Offset>(local.graph.row_map), borrowed<Index>(local.graph.entries),
             borrowed<Scalar>(local.values)};
  }

  const OperatorOf<Crs>* operator->() const { return op_.get(); }

  /// Y = alpha op(X) + beta Z. Z may be Y, and is not read if beta is 0. The caller flushes the
  /// queue, which may be null.
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta,
             const Vectors& Z, ProductQueue<Scalar>* queue) const {
    if (rows_ && mode == Teuchos::NO_TRANS && X.getNumVectors() == 1 &&
        (!isGpu || queue != nullptr))
      return multiply(*rows_, withGhosts(X), Y, alpha, beta, Z, queue);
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

  const Vectors& withGhosts(const Vectors& X) const {
    if (import_.is_null()) return X;
    Vectors& all = withGhosts_.on(import_->getTargetMap(), 1);
    all.doImport(X, *import_, Tpetra::INSERT);
    return all;
  }

  static void multiply(const Lines<Scalar>& A, const Vectors& X, Vectors& Y, Scalar alpha,
                       Scalar beta, const Vectors& Z,
                       [[maybe_unused]] ProductQueue<Scalar>* queue) {
    const Scalar* const x = X.getLocalViewDevice(Tpetra::Access::ReadOnly).data();
    const Scalar* const z = Z.getLocalViewDevice(Tpetra::Access::ReadOnly).data();
    Scalar* const y = Y.getLocalViewDevice(Tpetra::Access::ReadWrite).data();
    if constexpr (isGpu) {
      queue->push({A.count(), A.start.view().data(), A.index.view().data(), A.value.view().data(),
                   x, z, y, alpha, beta});
    } else {
      multiplyAndAdd(A, x, y, alpha, beta, z);
    }
  }

  Teuchos::RCP<const OperatorOf<Crs>> op_;
  Teuchos::RCP<const typename Crs::import_type> import_;
  std::optional<Lines<Scalar>> rows_;  ///< Where our own kernels multiply.
  mutable WorkVectors<Vectors> withGhosts_, image_;
};

}  // namespace Ifpack2RSAI
