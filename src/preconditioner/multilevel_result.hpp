#pragma once

// Between the method that MLRSAI chose and what compute() returns. All functions are collective.

#include "multilevel/summary.hpp"
#include "preconditioner/set_up.hpp"

namespace Ifpack2RSAI {

/// A result of RSAI or FRSAI, where A was not analysed.
template <class Crs>
Computed<Crs> asOneLevel(Computed<Crs> result, const std::vector<std::string>& fallbacks) {
  Statistics& s = result.statistics;
  const std::int64_t factors = s.structure.symmetric ? 2 : 1;
  s.levels = {{s.n, s.nnzA, s.nnzM, 0, 0, ranksOf(*result.matrix), false, factors * s.nnzM}};
  addProducts(factors, *result.matrix, s.cycle);
  s.structure.method = nameOf(s.structure.symmetric ? MethodId::definite : MethodId::rsai);
  s.fallbacks = fallbacks;
  return result;
}

/// The first stages were refreshed from `before`.
template <class Crs>
Computed<Crs> resultOf(const Candidate<Crs>& chosen, const Choices& choices,
                       const Statistics::Structure& structure,
                       const std::vector<KeptLevel<Crs>>& before = {}) {
  const Stages<Crs>& stages = chosen.stages;
  Computed<Crs> result{preconditionerOf(stages), {}, {}, statisticsOf(stages, chosen.ofFinest), {}};
  Statistics& s = result.statistics;
  s.nnzA = s.levels.front().nnzA = choices.entries;
  s.spar = static_cast<double>(s.nnzM) / static_cast<double>(std::max<std::int64_t>(s.nnzA, 1));
  s.structure = chosen.structure.value_or(structure);
  s.structure.method = nameOf(chosen.method);
  if (stages.size() == 1 && stages.front().bases.empty()) s.structure.unused = s.structure.given;
  s.failedTrial = chosen.verdict.grade == Grade::failed;
  Kept<Crs>& kept = result.kept;
  kept.levels = keptOf<Crs>(stages, before);
  kept.method = chosen.method;
  kept.kind = choices.kind;
  kept.structure = s.structure;
  if (chosen.method == MethodId::rsai || chosen.method == MethodId::smoother) {
    s.structure.nearNullVectors = 0;
    kept.inverse = chosen.first().reusable;
    kept.alone.uselessColumns = uselessColumnsOf(s);
    if (choices.levels.reuse == Reuse::pattern) kept.alone.A = detached(*stages.front().A);
  }
  return result;
}

}  // namespace Ifpack2RSAI
