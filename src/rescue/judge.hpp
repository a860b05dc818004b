#pragma once

// Whether M is good enough. All functions are collective, and answer alike on every rank.

#include "build/columns.hpp"
#include "prepare/prepare.hpp"
#include "rescue/trial_solve.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// Slow columns are the mark of a nearly singular or strongly indefinite A. There, small
/// residuals can still leave AM with eigenvalues near zero. Where a whole trial takes only
/// seconds, a weaker sign is enough.
inline bool isInDoubt(const ColumnTally& tally, const Survey& survey) {
  return 2000 * tally.missed > survey.n || 20 * tally.rescued > survey.n ||
         (survey.nnz <= 2000000 && 3 * tally.loops > 4 * survey.n);
}

/// The inverse of the prepared matrix. Its columns were divided by their norms, so the rows of M
/// are multiplied by them.
template <class Scalar>
DistributedRows<Scalar> rowsOfM(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns) {
  DistributedRows<Scalar> M{{}, columns.numberings.rows.fresh()};
  M.rows = transposed<Scalar>(columns.own, M.columns, columns.numberings.columns,
                              EntryOrder::global, [](Index) { return 1.0; });
  scaleLines(M.rows, prepared.norms.column);
  return M;
}

/// Row j of M holds the weights that M gives to column j of A. If all are negligible, M is
/// singular, however small the residuals are, and no solve can reach x_j.
template <class Scalar>
bool usesEveryColumn(const DistributedRows<Scalar>& M, const DistributedMatrix<Scalar>& A) {
  double leavesOneOut = largestOf("usesEveryColumn", M.rows.count(), [&](Index j) {
    const Line<Scalar> row = M.rows[j];
    const auto counts = [](const Scalar& weight) { return magnitude(weight) > negligibleWeight; };
    const bool isUsed = std::any_of(row.value, row.value + row.length, counts);
    return isUsed || A.columns.lines[j].length == 0 ? 0 : 1;
  });
  A.team().reduce(Totals().max(leavesOneOut));
  return leavesOneOut == 0;
}

template <class Scalar>
bool leavesAColumnOut(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns) {
  return columns.tally.withoutDiagonal > 0 &&
         !usesEveryColumn(rowsOfM(prepared, columns), prepared.A);
}

/// The solve can miss an unused column, so that is looked for first where `needsEveryColumn`.
template <class Scalar>
TrialResult trialOf(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                    bool needsEveryColumn) {
  const DistributedRows<Scalar> M = rowsOfM(prepared, columns);
  if (needsEveryColumn && !usesEveryColumn(M, prepared.A)) return {false, 0};
  const DistributedRows<Scalar> A{prepared.wholeRows, prepared.A.columns.numbering};
  return TrialSolve<Scalar>(A, M, prepared.frame.survey.n)
      .run(prepared.frame.scales.row, prepared.norms.factor);
}

}  // namespace Ifpack2RSAI
