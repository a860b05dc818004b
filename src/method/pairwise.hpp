#pragma once

// "pairwise": for diffusion and transport, aggregates of pairs, with P smoothed by M.
// "pairwise-plain" leaves P unsmoothed.

#include "method/nodal.hpp"
#include "multilevel/coarsening/pairwise_coarsening.hpp"

namespace Ifpack2RSAI {

/// Of an M that may have to do without levels. Far from diagonal dominance it is RSAI's own.
inline Settings pairwiseFirstSettings(const Choices& choices) {
  const ColumnSettings& column = choices.inverse.column;
  return choices.kind == Kind::transport
             ? choices.grownBy({growthOnAGrid.epsilon, column.c, column.lmax})
             : choices.inverse;
}

template <class Crs>
Parts<Crs> pairwiseParts(const Choices& choices, Prolongator prolongator) {
  Settings settings = pairwiseFirstSettings(choices);
  if (choices.kind == Kind::transport) {
    // Two dominant rows smooth as well as three.
    if (!choices.isShaped()) settings.column.c = 2;
    settings.column.lmax = std::min(settings.column.lmax, growthOnAGrid.lmax);
    settings.isStrict = true;
  }
  return partsOf<Crs>(choices, std::make_shared<PairwiseCoarsening<Crs>>(prolongator),
                      std::make_shared<RsaiSmoother<Crs>>(settings),
                      std::make_shared<LuSolver<Crs>>(choices.levels.coarseSize));
}

/// Collective.
template <class Crs>
Attempt<Crs> pairwiseLevels(MethodId method, const Analysis<Crs>& analysis, const Parts<Crs>& parts,
                            const std::optional<LevelInverse<Crs>>& atHand) {
  // A named method gets the finest smoother that it has where the loop chooses it.
  const bool isFirst =
      analysis.choices.levels.trials == Trials::on && !analysis.signs.isGrid && !analysis.isSmall();
  const LevelInverse<Crs> M = atHand    ? *atHand
                              : isFirst ? RsaiSmoother<Crs>(pairwiseFirstSettings(analysis.choices))
                                              .build(analysis.finest, nullptr)
                                        : parts.smoother->build(analysis.finest, nullptr);
  Attempt<Crs> attempt{{},
                       "A is far from diagonally dominant, and its M is in doubt as a smoother"};
  const bool isHopeless = analysis.hasTrials() && isFirst && analysis.choices.kind == Kind::other &&
                          !analysis.signs.hasNodes && M.isInDoubt;
  if (!isHopeless) {
    Costs costs;
    Phase phase("Ifpack2RSAI: coarsen", costs.seconds.coarsen);
    Level<Crs> finest = analysis.finest;
    if (analysis.signs.mayBeScaled) {
      // The smoother has balanced A, which tells how the user scaled it.
      Scales scales = M.reusable->scales;
      if (M.reusable->side == Side::left) std::swap(scales.row, scales.column);
      finest.unknowns = withSmoothVectors(finest.unknowns, finest.lines, scales);
    }
    phase.end();
    attempt = levelsFrom(method, finest, parts, M);
    attempt.costs += costs;
  }
  if (!atHand) attempt.costs += M.costs;
  attempt.smoother = M;
  return attempt;
}

}  // namespace Ifpack2RSAI
