#pragma once

#include <climits>

#include "multilevel/hierarchy.hpp"
#include "multilevel/similarity.hpp"
#include "rescue/constants.hpp"

namespace Ifpack2RSAI {

/// Whether a kept pattern serves as it did. An entry that is small in its row can decide that, as
/// the diagonal of a constraint does.
inline bool patternServes(const Statistics& refreshed, std::int64_t uselessBefore) {
  return uselessColumnsOf(refreshed) <= 2 * uselessBefore + refreshed.n / rescuing::columnsPerPoor;
}

/// What a refresh takes over from a level above the last.
template <class Crs>
struct KeptLevel {
  DetachedRows<ScalarOf<Crs>>
      A;  ///< As it was when the rest was built, so that small changes cannot add up.
  std::int64_t uselessColumns;  ///< Likewise.
  Reusable<ScalarOf<Crs>> smoother;
  DetachedRows<ScalarOf<Crs>> P;
  Lines<ScalarOf<Crs>> R;
  Unknowns<ScalarOf<Crs>> coarse;
  std::shared_ptr<ProductPatterns> patterns;
  bool eliminatesTies;
};

/// What a refresh takes over where there is one level of RSAI.
template <class Scalar>
struct KeptAlone {
  std::optional<DetachedRows<Scalar>> A;  ///< For which that one level was chosen.
  std::int64_t uselessColumns = 0;        ///< Of its M then.
};

/// The first levels of the stages were refreshed from `before`.
template <class Crs>
std::vector<KeptLevel<Crs>> keptOf(const Stages<Crs>& stages,
                                   const std::vector<KeptLevel<Crs>>& before) {
  std::vector<KeptLevel<Crs>> kept;
  for (const auto& [A, unknowns, inverse, transfers] : stages) {
    if (!transfers) break;
    const KeptLevel<Crs>* const old = kept.size() < before.size() ? &before[kept.size()] : nullptr;
    kept.push_back({old ? old->A : detached(*A),
                    old ? old->uselessColumns : uselessColumnsOf(inverse.statistics),
                    *inverse.reusable, detached(*transfers->P), detached(*transfers->R).rows,
                    transfers->coarse, transfers->patterns, transfers->eliminatesTies});
  }
  return kept;
}

template <class Crs>
bool isMuchAsBefore(const Level<Crs>& level, const DetachedRows<ScalarOf<Crs>>& before) {
  return driftOf(detached(*level.A), before, level.lines.numbering).has_value();
}

template <class Crs>
struct Refreshed {
  Hierarchy<Crs> hierarchy;
  std::size_t keptLevels = 0;
};

/// While the levels are much as they were, their transfers stay, and each smoother keeps its
/// pattern. From the first that is not, they are built anew. If that is the finest, there are no
/// stages. Collective.
template <class Crs>
Refreshed<Crs> refreshed(Level<Crs> level, const std::vector<KeptLevel<Crs>>& kept,
                         const Parts<Crs>& parts) {
  Stages<Crs> stages;
  Costs costs;
  for (const KeptLevel<Crs>& before : kept) {
    Phase comparing("Ifpack2RSAI: trial solves", costs.seconds.trial);
    const auto drift = driftOf(detached(*level.A), before.A, level.lines.numbering, level.isCoarse);
    if (!drift) break;
    level.drift = *drift;
    comparing.end();
    const LevelInverse<Crs> smoother = parts.smoother->build(level, &before.smoother);
    costs += smoother.costs;
    if (smoother.defect ||
        !(level.isHermitian || patternServes(smoother.statistics, before.uselessColumns)))
      break;
    const Phase phase("Ifpack2RSAI: coarsen", costs.seconds.coarsen);
    Transfers<Crs> transfers =
        transfersOf<Crs>(level.A->getRowMap(), before.P, before.R, before.coarse);
    transfers.patterns = before.patterns;
    transfers.eliminatesTies = before.eliminatesTies;
    stages.push_back({level.A, level.unknowns, smoother, transfers});
    level = coarseLevel(level, transfers);
    costs.productWork += level.multiplyAdds;
  }
  if (stages.empty()) return {{{}, costs}, 0};
  level.drift = {};
  Refreshed<Crs> result{buildLevels(stages, level, parts), stages.size()};
  result.hierarchy.costs += costs;
  return result;
}

}  // namespace Ifpack2RSAI
