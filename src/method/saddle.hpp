#pragma once

// "saddle" and "saddle-rich": each field is aggregated by itself, and RSAI smooths them together.

#include "method/levels.hpp"
#include "multilevel/coarsening/saddle_coarsening.hpp"
#include "prepare/filter.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> saddleParts(const Choices& choices, bool isRich) {
  // Each loop costs about the same, so one wide loop takes a third of the time of five narrow ones,
  // for a tenth more iterations. Strong convection needs the other two.
  constexpr Growth sparing{0.4, 10, 3, true};
  // Every column aims at epsilon, as a user who sets one of the three expects. At 0.45, the
  // iterations on Stokes grow with the grid.
  constexpr Growth rich{0.4, 3, 5};
  return partsOf<Crs>(choices, std::make_shared<SaddleCoarsening<Crs>>(),
                      std::make_shared<RsaiSmoother<Crs>>(
                          choices.grownBy(isRich || choices.isShaped() ? rich : sparing)),
                      usualLu<Crs>(choices));
}

/// On short rows, the two smoothers are much the same.
template <class Crs>
bool mayNeedRichSmoother(const Analysis<Crs>& analysis) {
  return !analysis.choices.isShaped() &&
         analysis.finest.lines.nnz > longestUnfiltered * analysis.finest.lines.n;
}

/// Where rows are short, as in a circuit, even one column in a hundred with a large residual
/// foretells that levels would fail. Mixed finite elements leave none, unless convection is strong
/// on a coarse mesh, and that needs the rich smoother. Collective.
template <class Crs>
Attempt<Crs> saddleLevels(MethodId method, const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  constexpr std::int64_t shortRow = 8, columnsPerPoor = 100;
  constexpr double largeResidual = 0.55;
  const LevelInverse<Crs> M = parts.smoother->build(analysis.finest, nullptr);
  const Statistics& s = M.statistics;
  if (analysis.hasTrials() && !analysis.isSmall() && !analysis.choices.isShaped() &&
      s.nnzA <= shortRow * s.n && columnsPerPoor * columnsAbove(largeResidual, s) > s.n)
    return {{}, "too many columns of M have large residuals for it to smooth", M.costs};
  if (analysis.hasTrials() && method == MethodId::saddle && mayNeedRichSmoother(analysis) &&
      columnsPerPoor * columnsAbove(0.6, s) > s.n)
    return {{}, "too many columns of the sparing M have large residuals", M.costs};
  Attempt<Crs> attempt = levelsFrom(method, analysis.finest, parts, M);
  attempt.costs += M.costs;
  return attempt;
}

}  // namespace Ifpack2RSAI
