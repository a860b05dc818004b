#pragma once

#include "multilevel/cycle/cycle.hpp"

namespace Ifpack2RSAI {

/// How many ranks own rows. Collective.
template <class Crs>
std::int64_t ranksOf(const Crs& A) {
  return sumOverRanks(*A.getComm(), compat::localRowCount(A) > 0 ? 1 : 0);
}

/// Adds that many products with A to this rank's counts.
template <class Crs>
void addProducts(std::int64_t count, const Crs& A, Statistics::Cycle& cycle) {
  cycle.work.total += count * static_cast<std::int64_t>(compat::localEntryCount(A));
  const auto add = [&](const auto& plan) {
    if (plan.is_null()) return;
    cycle.messages.total +=
        count * static_cast<std::int64_t>(plan->getDistributor().getNumReceives());
    cycle.values.total += count * static_cast<std::int64_t>(plan->getNumRemoteIDs());
  };
  add(A.getGraph()->getImporter());
  add(A.getGraph()->getExporter());
}

/// Those of the finest smoother, with the levels. Collective.
template <class Crs>
Statistics statisticsOf(const Stages<Crs>& stages, Statistics statistics) {
  const auto entries = [](const Crs& A) {
    return static_cast<std::int64_t>(A.getGlobalNumEntries());
  };
  const std::vector<int> perVisitAbove = visitsOf(stages);
  std::int64_t visitsAbove = 1;
  for (std::size_t l = 0; l < stages.size(); ++l) {
    const auto& [A, unknowns, inverse, transfers] = stages[l];
    Statistics::Level level{static_cast<std::int64_t>(A->getGlobalNumRows()), entries(*A),
                            inverse.statistics.nnzM};
    level.ranks = ranksOf(*A);
    level.isDirect = inverse.isDirect();
    const std::int64_t visits = visitsAbove * perVisitAbove[l];
    const std::int64_t ofM = level.nnzM * (inverse.statistics.structure.symmetric ? 2 : 1);
    const std::int64_t smoothings = (transfers ? 2 : 1) * visits,
                       residuals = 3 * visits - visitsAbove;
    level.entriesRead = smoothings * ofM;
    for (const auto& factor : inverse.factors) addProducts(smoothings, *factor, statistics.cycle);
    if (inverse.isDirect() && A->getComm()->getRank() == 0)
      statistics.cycle.work.total += visits * ofM;
    if (transfers) {
      level.nnzP = entries(*transfers->P);
      level.nnzR = entries(*transfers->R);
      level.entriesRead += visits * (level.nnzP + level.nnzR) + residuals * level.nnzA;
      addProducts(residuals, *A, statistics.cycle);
      addProducts(visits, *transfers->P, statistics.cycle);
      addProducts(visits, *transfers->R, statistics.cycle);
    }
    visitsAbove = visits;
    statistics.levels.push_back(level);
    if (l > 0) statistics.bytesHeld.total += inverse.statistics.bytesHeld.total;
  }
  return statistics;
}

/// A row of the finest level that lies in that row of the last. Collective.
template <class Crs>
GlobalIndex finestRowOf(const Stages<Crs>& stages, GlobalIndex row) {
  using GO = typename Crs::global_ordinal_type;
  for (std::size_t l = stages.size() - 1; l-- > 0;) {
    const Crs& R = *stages[l].transfers->R;

    GlobalIndex found = std::numeric_limits<GlobalIndex>::min();
    if (const Index c = R.getRowMap()->getLocalElement(static_cast<GO>(row)); c >= 0) {
      const Lines<ScalarOf<Crs>> own = selectedOnHost(detached(R).rows, toArray(std::vector{c}));
      double most = -1;
      for (Offset e = 0; e < own.entries(); ++e) {
        if (magnitude(own.value(e)) > most) found = R.getColMap()->getGlobalElement(own.index(e));
        most = std::max<double>(most, magnitude(own.value(e)));
      }
    }
    row = maxOverRanks(*R.getComm(), found);
  }
  return row;
}

}  // namespace Ifpack2RSAI
