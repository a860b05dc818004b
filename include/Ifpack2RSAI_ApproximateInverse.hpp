#ifndef IFPACK2RSAI_APPROXIMATEINVERSE_HPP
#define IFPACK2RSAI_APPROXIMATEINVERSE_HPP

#include "Ifpack2RSAI_Parameters.hpp"
#include "Ifpack2RSAI_PreconditionerBase.hpp"

namespace Ifpack2RSAI {

/// A sparse M that minimises ||AM - I||_F column by column, over patterns that grow as needed.
///
/// This is all that Ifpack2::RSAI, Ifpack2::SPAI and Ifpack2::PSAI share: they differ only in how a
/// pattern grows. Cast to it to get M from any of the three.
template <class MatrixType>
class ApproximateInverse : public PreconditionerBase<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  ApproximateInverse(Method method, const Teuchos::RCP<const MatrixType>& A);

  /// M, for the caller's unscaled A. Where getStatistics().splitLines is not 0, it inverts only
  /// the regular part of A, and apply() adds a correction of that rank.
  Teuchos::RCP<const typename PreconditionerBase<MatrixType>::crs_matrix_type>
  getApproximateInverse() const;
};

}  // namespace Ifpack2RSAI

// Trilinos may come to have a class of this name, and then the name is left to it.
#if !__has_include(<Ifpack2_SparseApproximateInverse_decl.hpp>)
namespace Ifpack2 {
/// The name that release 0.1 had for Ifpack2RSAI::ApproximateInverse.
template <class MatrixType>
using SparseApproximateInverse = Ifpack2RSAI::ApproximateInverse<MatrixType>;
}  // namespace Ifpack2
#endif

#endif
