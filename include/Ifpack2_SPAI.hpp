#ifndef IFPACK2_SPAI_HPP
#define IFPACK2_SPAI_HPP

#include "Ifpack2RSAI_ApproximateInverse.hpp"

namespace Ifpack2 {

/// The sparse approximate inverse of Grote and Huckle: a column of M grows by the c indices that,
/// each alone, lower its residual most. Its parameters begin with "spai: ".
template <class MatrixType>
class SPAI : public Ifpack2RSAI::ApproximateInverse<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  explicit SPAI(const Teuchos::RCP<const MatrixType>& A)
      : Ifpack2RSAI::ApproximateInverse<MatrixType>(Ifpack2RSAI::Method::spai, A) {}
};

}  // namespace Ifpack2

#endif
