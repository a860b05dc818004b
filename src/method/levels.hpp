#pragma once

// What all methods with coarse levels have in common.

#include "method/candidate.hpp"
#include "multilevel/summary.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> partsOf(const Choices& choices, std::shared_ptr<const Coarsening<Crs>> coarsening,
                   std::shared_ptr<const Smoother<Crs>> smoother,
                   std::shared_ptr<const CoarseSolver<Crs>> coarseSolver) {
  return {coarsening, smoother, coarseSolver, static_cast<std::size_t>(choices.levels.maxLevels),
          choices.levels.reuse == Reuse::pattern};
}

/// With another coarsening and smoother on the finest level, which is never solved directly.
template <class Crs>
Parts<Crs> reducedTo(const Parts<Crs>& below, std::shared_ptr<const Coarsening<Crs>> coarsening,
                     std::shared_ptr<const Smoother<Crs>> smoother) {
  return {coarsening,
          smoother,
          nullptr,
          below.maxLevels,
          below.keepsPatterns,
          false,
          std::make_shared<Parts<Crs>>(below)};
}

/// The last level is the first whose sparse LU is within the allowance, unless the user has set its
/// size.
template <class Crs>
std::shared_ptr<const CoarseSolver<Crs>> earlyLu(const Choices& choices,
                                                 const LuAllowance& allowance,
                                                 std::int64_t entries) {
  return std::make_shared<LuSolver<Crs>>(
      choices.levels.coarseSize, choices.levels.isGiven("coarse size") ? LuAllowance{} : allowance,
      entries);
}

/// A saddle point does better the finer its last level is, and this costs a tenth of its set-up.
/// On a GPU the cycle waits while the host solves, so there A counts as having at most the entries
/// for which that takes as long as the launches of three levels.
template <class Crs>
std::shared_ptr<const CoarseSolver<Crs>> usualLu(const Choices& choices) {
  constexpr LuAllowance usual{0.25, 1, 100};
  constexpr std::int64_t mostEntriesOnGpu = 400000;
  return earlyLu<Crs>(choices, usual,
                      isGpu ? std::min(choices.entries, mostEntriesOnGpu) : choices.entries);
}

/// The levels from `finest` down, whose smoother is M. Collective.
template <class Crs>
Attempt<Crs> levelsFrom(MethodId method, const Level<Crs>& finest, const Parts<Crs>& parts,
                        const LevelInverse<Crs>& M) {
  Hierarchy<Crs> levels{{stageOf(finest, M)}, {}};
  if (!M.defect) levels = buildLevels<Crs>({}, finest, parts, M);
  Attempt<Crs> attempt{Candidate<Crs>{method, levels.stages, M.statistics}, {}, levels.costs};
  const LevelInverse<Crs>& last = levels.stages.back().inverse;
  if (std::optional<Defect> defect = last.defect) {
    defect->row = finestRowOf(levels.stages, defect->row);
    return {{}, {}, levels.costs, {}, defect};
  }
  if (levels.stages.size() == 1 && !last.isDirect() && parts.maxLevels > 1)
    attempt.reason = "too few rows are coupled strongly enough to join";
  return attempt;
}

/// The finest level in the basis that those parts want, and its smoother.
template <class Crs>
struct Smoothed {
  Level<Crs> level;
  LevelInverse<Crs> M;  ///< Its costs include those of the basis.
};

/// Collective.
template <class Crs>
Smoothed<Crs> smoothedWith(const Level<Crs>& finest, const Parts<Crs>& parts) {
  Costs costs;
  Phase phase("Ifpack2RSAI: scale A", costs.seconds.scale);
  const Level<Crs> level = parts.scalesNodes ? scaledByNodes(finest) : finest;
  costs.productWork = level.multiplyAdds;
  phase.end();
  Smoothed<Crs> smoothed{level, parts.smoother->build(level, nullptr)};
  smoothed.M.costs += costs;
  return smoothed;
}

/// The same as levelsFrom(), with the finest smoother of those parts. Collective.
template <class Crs>
Attempt<Crs> levelsWith(MethodId method, const Level<Crs>& finest, const Parts<Crs>& parts) {
  const Smoothed<Crs> top = smoothedWith(finest, parts);
  Attempt<Crs> attempt = levelsFrom(method, top.level, parts, top.M);
  attempt.costs += top.M.costs;
  return attempt;
}

}  // namespace Ifpack2RSAI
