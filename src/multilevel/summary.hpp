#pragma once

#include "multilevel/cycle/cycle.hpp"

namespace Ifpack2RSAI {

/// How many ranks own rows. Collective.
template <class Crs>
std::int64_t ranksOf(const Crs& A) {
  return sumOverRanks(*A.getComm(), compat::localRowCount(A) > 0 ? 1 : 0);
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
    level.entriesRead = visits * ofM;
    if (transfers) {
      level.nnzP = entries(*transfers->P);
      level.nnzR = entries(*transfers->R);
      level.entriesRead +=
          visits * (ofM + level.nnzP + level.nnzR) + (3 * visits - visitsAbove) * level.nnzA;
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
