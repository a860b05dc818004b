#pragma once

#include <tuple>

#include "Ifpack2RSAI_Statistics.hpp"
#include "rescue/rescue.hpp"

namespace Ifpack2RSAI {

/// The columns with the largest residuals, the worst first.
struct WorstColumns {
  KOKKOS_FUNCTION static bool isWorse(const Statistics::Column& a, const Statistics::Column& b) {
    return a.residual > b.residual || (a.residual == b.residual && a.index < b.index);
  }

  KOKKOS_FUNCTION void add(const Statistics::Column& column) {
    if (size == Statistics::listLength && !isWorse(column, list[size - 1])) return;
    Index place =
        size < Statistics::listLength ? static_cast<Index>(size++) : Statistics::listLength - 1;
    for (; place > 0 && isWorse(column, list[place - 1]); --place) list[place] = list[place - 1];
    list[place] = column;
  }

  KOKKOS_FUNCTION void join(const WorstColumns& other) {
    for (Index c = 0; c < other.size; ++c) add(other.list[c]);
  }

  Statistics::Column list[Statistics::listLength];
  std::int64_t size = 0;
};

/// Of those that missed epsilon. Collective.
inline std::vector<Statistics::Column> worstOf(const Array<ColumnState>& states,
                                               const Numbering& rows) {
  const GlobalIndices globalOf = rows.ownership().indices;
  const auto own = totalOf<WorstColumns>(
      "worstColumns", sizeOf(states), KOKKOS_LAMBDA(Index k, WorstColumns & worst) {
        if (states(k).missed) worst.add({globalOf(k), states(k).residual});
      });
  return firstOfAll(rows.comm(), std::vector(own.list, own.list + own.size), WorstColumns::isWorse);
}

/// `first` is the tally before any refinement. Collective.
template <class Scalar>
Statistics statisticsOf(const Frame<Scalar>& frame, const ColumnTally& first,
                        const Rescued<Scalar>& rescued, const ColumnSettings& settings) {
  const Survey& survey = frame.survey;
  const ColumnTally& tally = rescued.columns.tally;
  Statistics s;
  s.n = survey.n;
  s.nnzA = survey.nnz;
  s.nnzM = tally[ColumnTally::entries];
  s.spar = survey.nnz > 0 ? static_cast<double>(s.nnzM) / static_cast<double>(survey.nnz) : 0;
  s.n_c = tally[ColumnTally::missed];
  s.frobeniusResidual = std::sqrt(tally.squaredResiduals);
  s.loops = tally[ColumnTally::loops];
  s.maxLoops = tally.mostLoops;
  s.longestColumn = tally.longest;
  s.columnsAtLimit = tally[ColumnTally::limited];
  s.qrFallbacks = tally[ColumnTally::qrFallbacks];
  s.rescuedColumns = first[ColumnTally::rescued];
  s.failedTrial = rescued.failedTrial;
  if (s.n_c > 0)
    s.worstColumns = worstOf(rescued.columns.own.states, rescued.columns.numberings.rows);
  std::copy_n(tally.counts + ColumnTally::histogram, Statistics::histogramBins,
              s.residualHistogram.begin());
  s.emptyRows = survey.emptyRows;
  s.emptyColumns = survey.emptyColumns;
  s.denseRows = survey.denseRows;
  s.denseColumns = survey.denseColumns;
  s.splitLines = frame.split.rank;
  s.bytesHeld.total = rescued.columns.bytesHeld;
  s.used = {settings.epsilon, settings.c, settings.lmax};
  return s;
}

}  // namespace Ifpack2RSAI
