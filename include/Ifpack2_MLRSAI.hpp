#ifndef IFPACK2_MLRSAI_HPP
#define IFPACK2_MLRSAI_HPP

#include "Ifpack2RSAI_PreconditionerBase.hpp"

namespace Ifpack2 {

/// Multilevel RSAI: an algebraic multigrid cycle in which RSAI's M is the smoother of every level,
/// and shapes the interpolation. On diffusion and transport, its iterations do not grow with the
/// grid. Where coarse levels do not help, it is RSAI.
///
/// Parameters that begin with "rsai: " set the M of every level, and those that begin with
/// "mlrsai: " the hierarchy. getStatistics() lists the levels, and each fallback with its reason.
template <class MatrixType>
class MLRSAI : public Ifpack2RSAI::PreconditionerBase<MatrixType> {
 public:
  /// A may be null until setMatrix() gives one.
  explicit MLRSAI(const Teuchos::RCP<const MatrixType>& A);
};

}  // namespace Ifpack2

#endif
