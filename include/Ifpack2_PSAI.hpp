#ifndef IFPACK2_PSAI_HPP
#define IFPACK2_PSAI_HPP

#include "Ifpack2RSAI_ApproximateInverse.hpp"

namespace Ifpack2 {

/// The power sparse approximate inverse PSAI(tol): at loop l, column k of M grows by the pattern
/// of A^l e_k. Its parameters begin with "psai: ".
template <class MatrixType>
class PSAI : public Ifpack2RSAI::ApproximateInverse<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  explicit PSAI(const Teuchos::RCP<const MatrixType>& A)
      : Ifpack2RSAI::ApproximateInverse<MatrixType>(Ifpack2RSAI::Method::psai, A) {}
};

}  // namespace Ifpack2

#endif
