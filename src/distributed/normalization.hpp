#pragma once

#include "distributed/equilibration.hpp"

namespace Ifpack2RSAI {

/// Of the scaled matrix.
struct Norms {
  Array<double> column;  ///< 2-norms, 1 for an empty column; for the ghosts too.
  double norm1 = 0;
};

/// Scales the columns of A in place, and divides each by its norm. Collective.
template <class Scalar>
Norms normalizeColumns(DistributedMatrix<Scalar>& A, const Scales& scales, const Halo& columnHalo) {
  const Lines<Scalar>& columns = A.columns.lines;
  Norms norms{filled("columnNorms", A.columns.numbering.size(), 1.0)};
  const double norm1 = largestOf("normalizeColumns", columns.count(), [&](Index j) {
    const Offset begin = columns.start(j);
    const Offset end = columns.start(j + 1);
    double sum = 0;
    for (Offset e = begin; e < end; ++e) {
      columns.value(e) = times(columns.value(e), scales.row(columns.index(e)), scales.column(j));
      sum += magnitude(columns.value(e));
    }
    if (sum == 0) return sum;
    // Relative to the 1-norm, the squares can neither overflow nor all vanish.
    const double unit = bounded(1 / sum);
    double squares = 0;
    for (Offset e = begin; e < end; ++e) squares += squared(magnitude(columns.value(e)) * unit);
    const double inverse = 1 / std::sqrt(squares);
    for (Offset e = begin; e < end; ++e) columns.value(e) = times(columns.value(e), unit, inverse);
    norms.column(j) = std::sqrt(squares) / unit;
    return std::min(sum, std::numeric_limits<double>::max());
  });
  norms.norm1 = maxOverRanks(A.comm(), norm1);
  columnHalo.update(norms.column);
  return norms;
}

/// Gives the rows of A the values that normalizeColumns() gave its columns.
template <class Scalar>
void normalizeRows(DistributedMatrix<Scalar>& A, const Scales& scales, const Norms& norms) {
  const Lines<Scalar>& rows = A.rows.lines;
  forEach("normalizeRows", rows.count(), [&](Index i) {
    for (Offset e = rows.start(i); e < rows.start(i + 1); ++e) {
      const Index j = rows.index(e);
      rows.value(e) = times(rows.value(e), scales.row(i), scales.column(j) / norms.column(j));
    }
  });
}

}  // namespace Ifpack2RSAI
