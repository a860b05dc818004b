#pragma once

#include "inverse/build_factor.hpp"

#include "multilevel/smoother/smoother.hpp"
#include "multilevel/structure/stiffness.hpp"
#include "sparse/phase.hpp"
#include "tpetra/chain.hpp"
#include "tpetra/spectrum.hpp"

namespace Ifpack2RSAI {

namespace smoothing {

/// The largest eigenvalue of the damped G^H G A, by its estimate. The true one must stay below 2.
inline constexpr double radius = 1.5;
/// Enough to find one eigenvalue that lies a third above a million others.
inline constexpr int lanczosSteps = 8;

}  // namespace smoothing

/// Whether the spectrum of G A G^H may have moved by more than about a tenth since the level was
/// built. For a unit diagonal, a row of A has changed by about twice its drift, and the squared
/// norm of a row of G is about 1 / energy. Collective.
template <class Crs>
bool mayHaveMoved(const Level<Crs>& level, const Array<double>& energy) {
  const Array<double>& drift = level.drift;
  return onAnyRank(level.lines.comm(), drift.size() != energy.size() ||
                                           anyOf(
                                               "checkDrift", sizeOf(drift), KOKKOS_LAMBDA(Index i) {
                                                 return !(2 * drift(i) <= 0.1 * energy(i));
                                               }));
}

/// G^H G, damped so that a cycle with it is definite.
template <class Crs>
class FactoredSmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  /// Where a level is stiff, its rows go on under the second settings, if there are any.
  FactoredSmoother(const ColumnSettings& settings, double sign,
                   const std::optional<ColumnSettings>& whereStiff = std::nullopt)
      : settings_(settings), whereStiff_(whereStiff), sign_(sign) {}

  LevelInverse<Crs> build(const Level<Crs>& level,
                          const Reusable<Scalar>* previous) const override {
    ColumnSettings settings = settings_;
    settings.reportsResidual = !level.isCoarse;
    if (previous != nullptr) settings.lmax = 0;
    std::optional<StiffRows> stiff;
    if (whereStiff_ && previous == nullptr) {
      if (const auto marks = stiffUnknownsOf(level.lines, level.unknowns))
        stiff = {*marks, *whereStiff_};
    }
    BuiltFactor<Scalar> built = buildFactor(level.lines, sign_, settings, previous, stiff);
    LevelInverse<Crs> inverse{{}, {}, built.statistics, built.reusable, built.costs, built.defect};
    if (built.defect) return inverse;
    Phase phase("Ifpack2RSAI: assemble M", inverse.costs.seconds.assemble);
    const MapPointer<Crs> map = level.A->getRowMap();
    const auto import = level.A->getGraph()->getImporter();
    const auto G = assembled<Crs>(built.G, map, map, import),
               adjoint = assembled<Crs>(built.adjoint, map, map, import);
    const Spectrum spectrum = previous != nullptr && !mayHaveMoved(level, built.energy)
                                  ? Spectrum{previous->largestEigenvalue, {}}
                                  : spectrumOf<Crs>(Multiplier<Crs>(G), Multiplier<Crs>(level.A),
                                                    Multiplier<Crs>(adjoint), level.lines.numbering,
                                                    smoothing::lanczosSteps);
    if (previous == nullptr) built.reusable.largestEigenvalue = spectrum.largest;
    inverse.reusable = built.reusable;
    inverse.defect = spectrum.defect;
    inverse.factors = {G, adjoint};
    inverse.M = Teuchos::rcp(
        new Chain<Crs>({G, adjoint}, std::min(1.0, smoothing::radius / spectrum.largest)));
    phase.end();
    return inverse;
  }

 private:
  ColumnSettings settings_;
  std::optional<ColumnSettings> whereStiff_;
  double sign_;
};

}  // namespace Ifpack2RSAI
