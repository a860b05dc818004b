#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "column/column_set.hpp"
#include "column/local_matrix.hpp"
#include "column/settings.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// For columns of A of unit norm, where each row of the true inverse has a norm of at least 1.
inline constexpr double negligibleWeight = 1e-5;

/// Sums and maxima over columns of M. All but squaredResiduals are the same on any ranks.
struct ColumnTally {
  enum Count {
    entries,
    missed,
    loops,
    rescued,
    poor,
    slow,
    limited,
    qrFallbacks,
    withoutDiagonal,  ///< The m_k that give no weight to column k of A.
    histogram,        ///< The first of its bins.
    all = histogram + Statistics::histogramBins
  };

  KOKKOS_FUNCTION std::int64_t operator[](Count which) const { return counts[which]; }

  KOKKOS_FUNCTION void add(const ColumnState& column, Index size, bool isRescued,
                           bool hasDiagonal) {
    counts[entries] += size;
    counts[missed] += column.missed ? 1 : 0;
    counts[loops] += column.loops;
    counts[rescued] += isRescued ? 1 : 0;
    counts[poor] += column.poor ? 1 : 0;
    counts[slow] += column.slow ? 1 : 0;
    counts[limited] += column.limited ? 1 : 0;
    counts[qrFallbacks] += column.effort.qrFallbacks;
    counts[withoutDiagonal] += hasDiagonal ? 0 : 1;
    const double bins = Statistics::histogramBins;
    ++counts[histogram + static_cast<int>(column.residual < 1 ? column.residual * bins : bins - 1)];
    mostLoops = max<std::int64_t>(mostLoops, column.loops);
    longest = max<std::int64_t>(longest, size);
    squaredResiduals += column.residual * column.residual;
  }

  KOKKOS_FUNCTION void join(const ColumnTally& other) {
    for (int c = 0; c < all; ++c) counts[c] += other.counts[c];
    mostLoops = max(mostLoops, other.mostLoops);
    longest = max(longest, other.longest);
    squaredResiduals += other.squaredResiduals;
  }

  std::int64_t counts[all] = {};
  std::int64_t mostLoops = 0;
  std::int64_t longest = 0;
  double squaredResiduals = 0;
};

/// Collective.
template <class Scalar>
ColumnTally tallyOf(const ColumnSet<Scalar>& columns, const LocalMatrix<Scalar>& A,
                    const ColumnSettings& settings, const Comm& comm) {
  auto tally = totalOf<ColumnTally>(
      "tallyColumns", columns.lines.count(), KOKKOS_LAMBDA(Index k, ColumnTally & total) {
        const Line<Scalar> m = columns.lines[k];
        const Index j = A.columnOfRow(k);
        Index t = 0;
        while (t < m.length && m.index[t] != j) ++t;
        // With a margin, so that rounding cannot set this against a look at the rows of M.
        const bool hasDiagonal =
            t < m.length && magnitude(m.value[t]) * A.columnNorm(j) > 2 * negligibleWeight;
        total.add(columns.states(k), m.length, columns.states(k).loops > settings.rescueAfter,
                  hasDiagonal);
      });
  std::vector<std::int64_t*> counts;
  for (std::int64_t& count : tally.counts) counts.push_back(&count);
  reduceInPlace(comm, Teuchos::REDUCE_SUM, counts);
  maxInPlace(comm, tally.mostLoops, tally.longest);
  sumInPlace(comm, tally.squaredResiduals);
  return tally;
}

}  // namespace Ifpack2RSAI
