#pragma once

// Between the stages of MLRSAI and what compute() returns. All functions are collective.

#include "multilevel/multigrid.hpp"
#include "multilevel/summary.hpp"
#include "preconditioner/set_up.hpp"

namespace Ifpack2RSAI {

/// A result of RSAI or FRSAI, with what MLRSAI found in A.
template <class Crs>
Computed<Crs> asOneLevel(Computed<Crs> result, Kind kind, const Statistics::Structure& structure) {
  Statistics& s = result.statistics;
  const bool isSymmetric = s.structure.symmetric;
  s.levels = {
      {s.n, s.nnzA, s.nnzM, 0, 0, ranksOf(*result.matrix), false, (isSymmetric ? 2 : 1) * s.nnzM}};
  addProducts(isSymmetric ? 2 : 1, *result.matrix, s.cycle);
  s.structure = structure;
  s.structure.symmetric = isSymmetric;
  s.structure.nearNullVectors = 0;
  result.kept.kind = kind;
  return result;
}

template <class Crs>
LevelInverse<Crs> smootherOf(const Computed<Crs>& alone) {
  Statistics statistics = alone.statistics;
  statistics.levels.clear();
  statistics.cycle = {};
  return {alone.preconditioner, {alone.matrix}, statistics, alone.kept.inverse, {}, {},
          alone.isInDoubt};
}

/// `ofFinest` has the statistics of the finest smoother, and the structure. The first stages were
/// refreshed from `before`.
template <class Crs>
Computed<Crs> resultOf(const Stages<Crs>& stages, const Multigrid& method,
                       const Statistics& ofFinest, const std::vector<KeptLevel<Crs>>& before) {
  const LevelInverse<Crs>& first = stages.front().inverse;
  Computed<Crs> result{first.M, {}, {}, statisticsOf(stages, ofFinest), {}};
  result.kept.levels = keptOf<Crs>(stages, before);
  result.kept.kind = method.kind;
  result.kept.structure = ofFinest.structure;
  result.kept.method = std::make_shared<Multigrid>(method);
  if (stages.size() > 1) {
    result.preconditioner = Teuchos::rcp(new Cycle<Crs>(stages));
  } else if (!ofFinest.structure.symmetric) {
    result.kept.inverse = first.reusable;
  }
  return result;
}

}  // namespace Ifpack2RSAI
