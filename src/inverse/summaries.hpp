#pragma once

// Fills in the statistics from what each rank knows. All functions are collective.

#include <tuple>

#include "Ifpack2RSAI_Statistics.hpp"
#include "column/column_record.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

template <class T, class Before>
void keepFirst(std::vector<T>& list, const Before& before) {
  const auto end = list.begin() + std::min<std::ptrdiff_t>(list.size(), Statistics::listLength);
  std::partial_sort(list.begin(), end, list.end(), before);
  list.erase(end, list.end());
}

/// The first few of all ranks' lists.
template <class T, class Before>
std::vector<T> firstOfAll(const Comm& comm, std::vector<T> list, const Before& before) {
  keepFirst(list, before);
  list = gatherAll(comm, list);
  keepFirst(list, before);
  return list;
}

inline Statistics::PerRank perRank(const Comm& comm, long long own) {
  return {maxOverRanks(comm, own), sumOverRanks(comm, own)};
}

template <class Scalar>
Statistics::EmptyLines findEmptyLines(const OwnLines<Scalar>& own) {
  std::vector<std::int64_t> empty;
  for (Index l = 0; l < own.lines.count(); ++l) {
    if (own.lines.start(l) == own.lines.start(l + 1)) empty.push_back(own.numbering.globalOf(l));
  }
  const Comm& comm = own.numbering.comm();
  return {sumOverRanks(comm, static_cast<long long>(empty.size())),
          firstOfAll(comm, empty, std::less<>())};
}

/// Sums and maxima over some columns.
struct ColumnTally {
  enum Sum { entries, missed, loops, limited, qrFallbacks, firstBin };
  enum Max { mostLoops, longest };

  std::vector<long long> sums = std::vector<long long>(firstBin + Statistics::histogramBins);
  std::vector<long long> maxima = {0, 0};
  double squaredResiduals = 0;
  double work = 0;
  std::vector<Statistics::Column> worst;

  template <class Scalar>
  void add(const ColumnRecord<Scalar>& column, GlobalIndex global) {
    sums[entries] += column.size;
    sums[missed] += column.missed ? 1 : 0;
    sums[loops] += column.loops;
    sums[limited] += column.limited ? 1 : 0;
    sums[qrFallbacks] += column.effort.qrFallbacks;
    const double residual = column.residual;
    const double bin =
        residual < 1 ? residual * Statistics::histogramBins : Statistics::histogramBins - 1;
    ++sums[firstBin + static_cast<int>(bin)];
    maxima[mostLoops] = std::max<long long>(maxima[mostLoops], column.loops);
    maxima[longest] = std::max<long long>(maxima[longest], column.size);
    squaredResiduals += residual * residual;
    work += column.effort.multiplyAdds;
    if (column.missed) worst.push_back({global, residual});
  }

  void add(const ColumnTally& other) {
    for (Offset s = 0; s < sums.size(); ++s) sums[s] += other.sums[s];
    for (Offset m = 0; m < maxima.size(); ++m) maxima[m] = std::max(maxima[m], other.maxima[m]);
    squaredResiduals += other.squaredResiduals;
    work += other.work;
    worst.insert(worst.end(), other.worst.begin(), other.worst.end());
  }
};

template <class Scalar>
void summarizeColumns(const Array<ColumnRecord<Scalar>>& columns, const Numbering& numbering,
                      Statistics& statistics) {
  std::vector<ColumnTally> ofPart(threadCount());
  forParts("tallyColumns", sizeOf(columns), threadCount(), [&](Index part, Index begin, Index end) {
    ColumnTally tally;
    for (Index k = begin; k < end; ++k) tally.add(columns(k), numbering.globalOf(k));
    ofPart[part] = std::move(tally);
  });
  ColumnTally all;
  for (const ColumnTally& tally : ofPart) all.add(tally);

  const Comm& comm = numbering.comm();
  std::vector<double> squares = {all.squaredResiduals};
  sumOverRanks(comm, squares);
  sumOverRanks(comm, all.sums);
  maxOverRanks(comm, all.maxima);
  const auto ratio = [](std::int64_t a, std::int64_t b, double ifUndefined) {
    return b > 0 ? static_cast<double>(a) / static_cast<double>(b) : ifUndefined;
  };
  statistics.nnzM = all.sums[ColumnTally::entries];
  statistics.spar = ratio(statistics.nnzM, statistics.nnzA, 0);
  statistics.n_c = all.sums[ColumnTally::missed];
  statistics.frobeniusResidual = std::sqrt(squares[0]);
  statistics.loops = all.sums[ColumnTally::loops];
  statistics.maxLoops = all.maxima[ColumnTally::mostLoops];
  statistics.longestColumn = all.maxima[ColumnTally::longest];
  statistics.columnsAtLimit = all.sums[ColumnTally::limited];
  statistics.qrFallbacks = all.sums[ColumnTally::qrFallbacks];
  std::copy(all.sums.begin() + ColumnTally::firstBin, all.sums.end(),
            statistics.residualHistogram.begin());
  statistics.worstColumns = firstOfAll(comm, all.worst, [](const auto& a, const auto& b) {
    return std::tie(b.residual, a.index) < std::tie(a.residual, b.index);
  });
  statistics.work = perRank(comm, static_cast<long long>(all.work));
  statistics.imbalance = ratio(statistics.work.max * comm.getSize(), statistics.work.total, 1);
}

inline void keepSlowest(const Comm& comm, Statistics::Seconds& s) {
  std::vector<double> all = {s.read, s.scale, s.import, s.columns, s.assemble, s.trial};
  maxOverRanks(comm, all);
  s = {all[0], all[1], all[2], all[3], all[4], all[5]};
}

}  // namespace Ifpack2RSAI
