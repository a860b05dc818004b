#ifndef IFPACK2_RSAI_HPP
#define IFPACK2_RSAI_HPP

#include "Ifpack2RSAI_ApproximateInverse.hpp"

namespace Ifpack2 {

/// The residual-based sparse approximate inverse: a column of M grows by the patterns of the rows
/// of A where its residual is largest. Its parameters begin with "rsai: ".
///
/// Z. Jia and W. Kang, "A Residual Based Sparse Approximate Inverse Preconditioning Procedure for
/// Large Sparse Linear Systems", arXiv:1503.04500.
template <class MatrixType>
class RSAI : public Ifpack2RSAI::ApproximateInverse<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  explicit RSAI(const Teuchos::RCP<const MatrixType>& A)
      : Ifpack2RSAI::ApproximateInverse<MatrixType>(Ifpack2RSAI::Method::rsai, A) {}
};

}  // namespace Ifpack2

#endif
