#pragma once

#include <climits>

#include "multilevel/hierarchy.hpp"
#include "multilevel/similarity.hpp"
#include "rescue/constants.hpp"

namespace Ifpack2RSAI {

/// Whether a kept pattern serves as it did. An entry that is small in its row can decide that, as
/// the diagonal of a constraint does. Trying two cycles instead would add half to a refresh.
inline bool patternServes(const Statistics& refreshed, std::int64_t uselessBefore) {
  return uselessColumnsOf(refreshed) <= 2 * uselessBefore + refreshed.n / rescuing::columnsPerPoor;
}

/// Transfers without their maps.
template <class Crs>
struct KeptTransfers {
  explicit KeptTransfers(const Transfers<Crs>& transfers)
      : P(detached(*transfers.P)),
        R(detached(*transfers.R).rows),
        coarse(transfers.coarse),
        patterns(transfers.patterns),
        image(transfers.image),
        spaces(transfers.spaces) {}

  /// Collective.
  Transfers<Crs> below(const Level<Crs>& level) const {
    Transfers<Crs> transfers = transfersOf<Crs>(level.A->getRowMap(), P, R, coarse);
    transfers.patterns = patterns;
    transfers.image = image;
    transfers.spaces = spaces;
    return transfers;
  }

  DetachedRows<ScalarOf<Crs>> P;
  Lines<ScalarOf<Crs>> R;
  Unknowns<ScalarOf<Crs>> coarse;
  std::shared_ptr<ProductPatterns> patterns;
  Image image;
  Index spaces;
};

/// What a refresh takes over from a level above the last.
template <class Crs>
struct KeptLevel {
  /// As it was when the rest was built, so that small changes cannot add up.
  DetachedRows<ScalarOf<Crs>> A;
  std::int64_t uselessColumns;  ///< Likewise.
  Reusable<ScalarOf<Crs>> smoother;
  KeptTransfers<Crs> transfers;
  std::vector<KeptTransfers<Crs>> bases;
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
  for (const auto& [A, unknowns, inverse, transfers, bases] : stages) {
    if (!transfers) break;
    const KeptLevel<Crs>* const old = kept.size() < before.size() ? &before[kept.size()] : nullptr;
    kept.push_back({old ? old->A : detached(*A),
                    old ? old->uselessColumns : uselessColumnsOf(inverse.statistics),
                    *inverse.reusable, KeptTransfers<Crs>(*transfers),
                    std::vector<KeptTransfers<Crs>>(bases.begin(), bases.end())});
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
    Phase scaling("Ifpack2RSAI: coarsen", costs.seconds.coarsen);
    Level<Crs> same = level;
    for (const KeptTransfers<Crs>& basis : before.bases) same = inBasis(same, basis.below(same));
    scaling.end();
    Phase comparing("Ifpack2RSAI: trial solves", costs.seconds.trial);
    const auto drift = driftOf(detached(*same.A), before.A, same.lines.numbering, same.isCoarse,
                               !same.bases.empty());
    if (!drift) break;
    same.drift = *drift;
    comparing.end();
    const LevelInverse<Crs> smoother = parts.at(same).smoother->build(same, &before.smoother);
    costs += smoother.costs;
    if (smoother.defect ||
        !(same.isHermitian || patternServes(smoother.statistics, before.uselessColumns)))
      break;
    const Phase phase("Ifpack2RSAI: coarsen", costs.seconds.coarsen);
    const Transfers<Crs> transfers = before.transfers.below(same);
    stages.push_back(stageOf<Crs>(same, smoother, transfers));
    level = coarseLevel(same, transfers);
    costs.productWork += level.multiplyAdds;
  }
  if (stages.empty()) return {{{}, costs}, 0};
  Refreshed<Crs> result{buildLevels(stages, level, parts), stages.size()};
  result.hierarchy.costs += costs;
  return result;
}

}  // namespace Ifpack2RSAI
