#pragma once

// "schur": for a symmetric saddle point whose first block is much like its diagonal, as in mixed
// flow. The levels of "definite" take the Schur complement of that diagonal, at any contrast.

#include "method/definite.hpp"
#include "multilevel/coarsening/schur_reduction.hpp"
#include "multilevel/smoother/diagonal_smoother.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> schurParts(const Choices& choices) {
  return reducedTo<Crs>(definiteParts<Crs>(choices), std::make_shared<SchurReduction<Crs>>(),
                        std::make_shared<DiagonalSmoother<Crs>>());
}

/// Whether the first block is so dominant that "schur" is sure to be the quicker. For a viscous
/// flow or a solid, the mean below is 1. Collective.
template <class Crs>
bool hasMassMatrix(const Level<Crs>& level) {
  constexpr double mostCoupled = 0.85;
  const SquareLines<ScalarOf<Crs>>& A = level.lines;
  const Table<int> field = level.lines.halo.withGhosts(level.unknowns.field);
  const auto couplingAt = KOKKOS_LAMBDA(Index i) {
    const auto row = A.rows[i];
    if (*field[i] < 0 || row.length < 2) return -1.0;
    double sum = -1;
    for (Index t = 0; t < row.length; ++t) {
      const Index j = row.index[t];
      if (*field[j] >= 0)
        sum += magnitude(row.value[t]) /
               std::sqrt(static_cast<double>(magnitude(A.diagonal(i))) * magnitude(A.diagonal(j)));
    }
    return std::abs(sum);
  };
  return sampleMean(level.lines.comm(), sampleOf(level.lines, structure::smallSample), couplingAt) <
         mostCoupled;
}

/// Collective.
template <class Crs>
Attempt<Crs> schurLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  if (hasDenseRows(analysis.finest.lines) || !hermitianFormOf(analysis.finest.lines).A) {
    const bool isNamed = analysis.choices.levels.method == MethodId::schur;
    return {{}, isNamed ? "A is not symmetric, or has a dense row" : ""};
  }
  Attempt<Crs> attempt = levelsWith(MethodId::schur, analysis.finest, parts);
  if (attempt.defect)
    return {{}, "\"schur\" found that its Schur complement is not definite", attempt.costs};
  return attempt;
}

}  // namespace Ifpack2RSAI
