#pragma once

#include "inverse/build_factor.hpp"
#include "multilevel/smoother/constants.hpp"
#include "multilevel/smoother/smoother.hpp"
#include "sparse/phase.hpp"
#include "tpetra/chain.hpp"
#include "tpetra/spectrum.hpp"

namespace Ifpack2RSAI {

/// G^H G, damped so that a cycle with it is definite.
template <class Crs>
class FactoredSmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  FactoredSmoother(const ColumnSettings& settings, double sign)
      : settings_(settings), sign_(sign) {}

  LevelInverse<Crs> build(const Level<Crs>& level,
                          const Reusable<Scalar>* previous) const override {
    ColumnSettings settings = settings_;
    if (previous != nullptr) settings.lmax = 0;
    const BuiltFactor<Scalar> built = buildFactor(level.lines, sign_, settings, previous);
    LevelInverse<Crs> inverse{{}, {}, built.statistics, built.reusable, built.costs, built.defect};
    if (built.defect) return inverse;
    Phase phase("Ifpack2RSAI: assemble M", inverse.costs.seconds.assemble);
    const MapPointer<Crs> map = level.A->getRowMap();
    const auto G = assembled<Crs>(built.G, map, map),
               adjoint = assembled<Crs>(built.adjoint, map, map);
    const Spectrum spectrum =
        spectrumOf<Crs>(Multiplier<Crs>(G), Multiplier<Crs>(level.A), Multiplier<Crs>(adjoint),
                        level.lines.numbering, smoothing::lanczosSteps);
    inverse.defect = spectrum.defect;
    inverse.matrix = G;
    inverse.M = Teuchos::rcp(
        new Chain<Crs>({G, adjoint}, std::min(1.0, smoothing::radius / spectrum.largest)));
    phase.end();
    return inverse;
  }

 private:
  ColumnSettings settings_;
  double sign_;
};

}  // namespace Ifpack2RSAI
