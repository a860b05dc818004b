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

/// How often one cycle applies each matrix of a stage.
struct Uses {
  std::int64_t inverse, A, transfers, bases;
};

template <class Crs>
std::vector<Uses> usesOf(const Stages<Crs>& stages) {
  std::vector<Uses> uses;
  std::int64_t above = 1;
  for (const int perVisitAbove : visitsOf(stages)) {
    const std::int64_t visits = above * perVisitAbove;
    uses.push_back(uses.size() + 1 < stages.size()
                       ? Uses{2 * visits, 3 * visits - above, visits, above}
                       : Uses{visits, 0, 0, above});
    above = visits;
  }
  return uses;
}

/// Without its ranks, which takes no communication.
template <class Crs>
Statistics::Level summaryOf(const Stage<Crs>& stage, const Uses& uses) {
  const auto entries = [](const Crs& A) {
    return static_cast<std::int64_t>(A.getGlobalNumEntries());
  };
  const Statistics& M = stage.inverse.statistics;
  Statistics::Level level{static_cast<std::int64_t>(stage.A->getGlobalNumRows()), entries(*stage.A),
                          M.nnzM};
  level.isDirect = stage.inverse.isDirect();
  if (stage.transfers) {
    level.nnzP = entries(*stage.transfers->P);
    level.nnzR = entries(*stage.transfers->R);
  }
  level.entriesRead = uses.inverse * level.nnzM * (M.structure.symmetric ? 2 : 1) +
                      uses.A * level.nnzA + uses.transfers * (level.nnzP + level.nnzR);
  for (const Transfers<Crs>& basis : stage.bases) {
    level.nnzP += entries(*basis.P);
    level.nnzR += entries(*basis.R);
    level.entriesRead += uses.bases * (entries(*basis.P) + entries(*basis.R));
  }
  return level;
}

/// In one cycle, on all ranks.
template <class Crs>
std::int64_t entriesReadBy(const Stages<Crs>& stages) {
  const std::vector<Uses> uses = usesOf(stages);
  std::int64_t entries = 0;
  for (std::size_t l = 0; l < stages.size(); ++l)
    entries += summaryOf(stages[l], uses[l]).entriesRead;
  return entries;
}

/// Those of the finest smoother, with the levels. Collective.
template <class Crs>
Statistics statisticsOf(const Stages<Crs>& stages, Statistics statistics) {
  const std::vector<Uses> uses = usesOf(stages);
  Statistics::Cycle& cycle = statistics.cycle;
  for (std::size_t l = 0; l < stages.size(); ++l) {
    const auto& [A, unknowns, inverse, transfers, bases] = stages[l];
    Statistics::Level& level = statistics.levels.emplace_back(summaryOf(stages[l], uses[l]));
    level.ranks = ranksOf(*A);
    for (const auto& factor : inverse.factors) addProducts(uses[l].inverse, *factor, cycle);
    if (level.isDirect && A->getComm()->getRank() == 0) cycle.work.total += level.entriesRead;
    if (transfers) {
      addProducts(uses[l].A, *A, cycle);
      addProducts(uses[l].transfers, *transfers->P, cycle);
      addProducts(uses[l].transfers, *transfers->R, cycle);
    }
    for (const Transfers<Crs>& basis : bases) {
      addProducts(uses[l].bases, *basis.P, cycle);
      addProducts(uses[l].bases, *basis.R, cycle);
    }
    if (l > 0) statistics.bytesHeld.total += inverse.statistics.bytesHeld.total;
  }
  return statistics;
}

/// The column of the largest entry in that row of R. Collective.
template <class Crs>
GlobalIndex heaviestColumnOf(const Crs& R, GlobalIndex row) {
  using GO = typename Crs::global_ordinal_type;
  GlobalIndex found = std::numeric_limits<GlobalIndex>::min();
  if (const Index c = R.getRowMap()->getLocalElement(static_cast<GO>(row)); c >= 0) {
    const Lines<ScalarOf<Crs>> own = selectedOnHost(detached(R).rows, toArray(std::vector{c}));
    double most = -1;
    for (Offset e = 0; e < own.entries(); ++e) {
      if (magnitude(own.value(e)) > most) found = R.getColMap()->getGlobalElement(own.index(e));
      most = std::max<double>(most, magnitude(own.value(e)));
    }
  }
  return maxOverRanks(*R.getComm(), found);
}

/// A row of the user's matrix that lies in that row of the last level. Collective.
template <class Crs>
GlobalIndex finestRowOf(const Stages<Crs>& stages, GlobalIndex row) {
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) {
    if (stage->transfers) row = heaviestColumnOf(*stage->transfers->R, row);
    for (auto basis = stage->bases.rbegin(); basis != stage->bases.rend(); ++basis)
      row = heaviestColumnOf(*basis->R, row);
  }
  return row;
}

}  // namespace Ifpack2RSAI
