#ifndef IFPACK2_MLRSAI_HPP
#define IFPACK2_MLRSAI_HPP

#include "Ifpack2RSAI_PreconditionerBase.hpp"

namespace Ifpack2 {

/// Multilevel RSAI: algebraic multigrid by aggregation, with an approximate inverse as the
/// smoother.
///
/// compute() chooses its method for A, within a budget of work. A symmetric definite A gets one
/// that suits CG, with FRSAI as its smoother. Any other, a saddle point included, is smoothed by
/// RSAI, for GMRES or BiCGStab. Where coarse levels do not help, it keeps one level: that smoother,
/// or small LU factors.
///
/// Parameters that begin with "rsai: " set the smoothers, and those that begin with "mlrsai: " the
/// hierarchy. Hints go by MueLu's names: "number of equations", and "Coordinates", "Nullspace",
/// "BlockNumber" and "D0" in the sublist "user data". getStatistics() has the structure that was
/// used, the levels, and each fallback with its reason.
template <class MatrixType>
class MLRSAI : public Ifpack2RSAI::PreconditionerBase<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  explicit MLRSAI(const Teuchos::RCP<const MatrixType>& A);
};

}  // namespace Ifpack2

#endif
