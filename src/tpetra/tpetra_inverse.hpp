#pragma once

#include <optional>

#include "inverse/build_inverse.hpp"
#include "sparse/phase.hpp"
#include "tpetra/tpetra_assembly.hpp"
#include "tpetra/woodbury.hpp"

namespace Ifpack2RSAI {

/// The approximate inverse of one matrix after another, all with the same domain and range maps.
/// It owns what a set-up passes on to the next.
template <class Crs>
class TpetraInverse {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = typename Crs::impl_scalar_type;
  using MapPointer = Teuchos::RCP<const typename Crs::map_type>;
  using Vectors = typename Woodbury<Crs>::Vectors;

  /// Collective. The maps are those of A.
  Statistics compute(const MatrixSource<Scalar>& source, const MapPointer& range,
                     const MapPointer& domain, const Settings& settings) {
    // The old M goes first, to make room, unless its pattern is wanted.
    M_ = Teuchos::null;
    woodbury_.reset();
    if (settings.initialPattern != InitialPattern::previous) last_.reset();

    Built<Scalar> built = buildInverse(source, settings, last_ ? &*last_ : nullptr);
    Phase phase("Ifpack2RSAI: assemble M", built.statistics.seconds.assemble);
    const LowRankPart<Scalar>& split = built.inverse.split;
    M_ = assembler_(built.inverse.M, domain, range);
    built.statistics.plansBuilt = assembler_.builtImport() ? 1 : 0;
    if (split.rank > 0) woodbury_.emplace(M_, split);
    last_ = std::move(built.reusable);
    ++setUps_;
    phase.end();
    return built.statistics;
  }

  const Teuchos::RCP<const Crs>& matrix() const { return M_; }

  int stamp() const { return last_ ? setUps_ : 0; }

  /// X and Y lie apart, and have no gaps between their columns.
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta) const {
    if (woodbury_) {
      woodbury_->apply(X, Y, mode, alpha, beta);
    } else {
      M_->apply(X, Y, mode, alpha, beta);
    }
  }

 private:
  std::optional<Reusable<Scalar>> last_;  ///< M_ shares its arrays.
  int setUps_ = 0;
  CrsAssembler<Crs> assembler_;
  Teuchos::RCP<const Crs> M_;
  std::optional<Woodbury<Crs>> woodbury_;
};

}  // namespace Ifpack2RSAI
