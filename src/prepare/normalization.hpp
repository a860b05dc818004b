#pragma once

#include "prepare/equilibration.hpp"

namespace Ifpack2RSAI {

/// Of the scaled matrix.
struct Norms {
  Array<double> column;  ///< 2-norms, 1 for an empty column.
  Array<double> factor;  ///< Each column's scale over its norm; for the ghosts too.
  double norm1 = 0;
};

/// Scales the columns of A in place, and divides each by its norm. Collective.
template <class Scalar>
Norms normalizeColumns(DistributedMatrix<Scalar>& A, const Scales& scales, const Halo& columnHalo) {
  const Lines<Scalar>& columns = A.columns.lines;
  const auto norms = filled("columnNorms", columns.count(), 1.0),
             factors = filled("columnFactors", A.columns.numbering.size(), 1.0);
  const double norm1 = largestOf<double>(
      "normalizeColumns", columns.count(), KOKKOS_LAMBDA(Index j) {
        const Offset begin = columns.start(j), end = columns.start(j + 1);
        const auto sizeAt = [&](Offset e) {
          return magnitude(columns.value(e)) * scales.row(columns.index(e)) * scales.column(j);
        };
        double sum = 0;
        for (Offset e = begin; e < end; ++e) sum += sizeAt(e);
        if (sum == 0) return sum;
        // Relative to the 1-norm, the squares can neither overflow nor all vanish.
        const double unit = bounded(1 / sum);
        double squares = 0;
        for (Offset e = begin; e < end; ++e) squares += squared(sizeAt(e) * unit);
        norms(j) = std::sqrt(squares) / unit;
        const double factor = factors(j) = min(scales.column(j) / norms(j), largestValue<double>);
        for (Offset e = begin; e < end; ++e)
          columns.value(e) = times(columns.value(e), scales.row(columns.index(e)), factor);
        return min(sum, largestValue<double>);
      });
  columnHalo.update(factors);
  return {norms, factors, maxOverRanks(A.comm(), norm1)};
}

/// Gives the rows of A the very bits that normalizeColumns() gave its columns.
template <class Scalar>
void normalizeRows(DistributedMatrix<Scalar>& A, const Scales& scales, const Norms& norms) {
  const Lines<Scalar>& rows = A.rows.lines;
  forEach(
      "normalizeRows", rows.count(), KOKKOS_LAMBDA(Index i) {
        for (Offset e = rows.start(i); e < rows.start(i + 1); ++e)
          rows.value(e) = times(rows.value(e), scales.row(i), norms.factor(rows.index(e)));
      });
}

}  // namespace Ifpack2RSAI
