#pragma once

#include <Teuchos_FancyOStream.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include "Ifpack2RSAI_PreconditionerBase.hpp"
#include "inverse/build_inverse.hpp"
#include "preconditioner/parameters.hpp"

namespace Ifpack2RSAI {

/// What differs between our preconditioners: what compute() makes of A, and how that is applied.
template <class MatrixType>
class PreconditionerEngine {
 public:
  using Crs = typename PreconditionerBase<MatrixType>::crs_matrix_type;
  using Vectors = typename PreconditionerBase<MatrixType>::multivector_type;
  using SC = typename Crs::scalar_type;
  using Source = MatrixSource<typename Crs::impl_scalar_type>;
  using MapPointer = Teuchos::RCP<const typename Crs::map_type>;

  virtual ~PreconditionerEngine() = default;

  /// Collective. The maps are those of A, and stay the same until forget().
  virtual Statistics compute(const Source& A, const MapPointer& range, const MapPointer& domain,
                             const Parameters& parameters) = 0;
  /// Tells apart what is kept for the next compute(); 0 for nothing.
  virtual int stamp() const = 0;
  /// Frees all that compute() has made.
  virtual void forget() = 0;

  /// X and Y lie apart, and have no gaps between their columns.
  virtual void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
                     SC beta) const = 0;
  /// Collective.
  virtual void describeEntries(Teuchos::FancyOStream& out) const = 0;
};

}  // namespace Ifpack2RSAI
