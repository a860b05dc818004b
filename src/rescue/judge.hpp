#pragma once

// Whether M is good enough. All functions are collective, and answer alike on every rank.

#include "inverse/columns.hpp"
#include "prepare/prepare.hpp"
#include "rescue/trial_solve.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// Slow and poor columns are the mark of a nearly singular or strongly indefinite A. There, small
/// residuals can still leave AM with eigenvalues near zero. A fine grid shows neither. Splitting
/// lines off may leave the rest singular, with no mark on the columns.
template <class Scalar>
bool isInDoubt(const ColumnTally& tally, const Frame<Scalar>& frame) {
  return rescuing::columnsPerPoor * tally[ColumnTally::poor] > frame.survey.n ||
         rescuing::columnsPerSlow * tally[ColumnTally::slow] > frame.survey.n ||
         frame.split.rank > 0;
}

/// Where many columns are poor, and the short trial took longer than a grid of that size would, the
/// rest of the way can be much harder.
inline bool isNarrowPass(const TrialResult& trial, const ColumnTally& tally, std::int64_t n) {
  return rescuing::columnsPerPoorInNarrowPass * tally[ColumnTally::poor] > n &&
         std::int64_t{trial.iterations} * trial.iterations > n;
}

/// The inverse of the prepared matrix. Its columns were divided by their norms, so the rows of M
/// are multiplied by them.
template <class Scalar>
DistributedRows<Scalar> rowsOfM(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns) {
  DistributedRows<Scalar> M{{}, columns.numberings.rows.fresh()};
  M.rows = transposed(columns.own.lines, M.columns, columns.numberings.columns, EntryOrder::global);
  scaleLines(M.rows, prepared.wholeNorms);
  return M;
}

/// Row j of M holds the weights that M gives to column j of A. If all are negligible, M is
/// singular, however small the residuals are, and no solve can reach x_j.
template <class Scalar>
bool usesEveryColumn(const DistributedRows<Scalar>& M, const DistributedMatrix<Scalar>& A) {
  const Lines<Scalar>&rows = M.rows, &columns = A.columns.lines;
  return !onAnyRank(A.comm(), anyOf(
                                  "usesEveryColumn", rows.count(), KOKKOS_LAMBDA(Index j) {
                                    bool isUsed = columns[j].length == 0;
                                    for (Offset e = rows.start(j); e < rows.start(j + 1); ++e)
                                      isUsed |= magnitude(rows.value(e)) > negligibleWeight;
                                    return !isUsed;
                                  }));
}

template <class Scalar>
bool leavesAColumnOut(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns) {
  return columns.tally[ColumnTally::withoutDiagonal] > 0 &&
         !usesEveryColumn(rowsOfM(prepared, columns), prepared.A);
}

enum class RightHandSide {
  random,     ///< Shows the small singular values of A.
  consistent  ///< A times a random vector: it hides them, but has a solution if A is singular.
};

/// For each own row, the size of a scaled unit in the caller's units, over the largest.
template <class Scalar>
Array<double> callersUnits(const Prepared<Scalar>& prepared) {
  const Array<double>& scale = prepared.frame.scales.row;
  const Index count = prepared.A.rows.numbering.ownCount();
  const double largest =
      maxOverRanks(prepared.A.comm(),
                   largestOf<double>(
                       "trial::units", count, KOKKOS_LAMBDA(Index i) { return 1 / scale(i); }));
  // Rows that differ by more, as with penalties, are beyond what any solve can tell apart.
  return tabulated<double>(
      "trial::units", count, KOKKOS_LAMBDA(Index i) { return max(1 / scale(i) / largest, 1e-12); });
}

enum class Units { scaled, callers };

/// Tries M on the whole of A, which the columns may not have seen.
template <class Scalar>
TrialResult trialOf(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                    RightHandSide kind, Units units, const TrialGoal& goal) {
  using Vector = typename RowProduct<Scalar>::Vector;
  const Numbering& rows = prepared.A.rows.numbering;
  const Numbering& unknowns = prepared.A.columns.numbering;
  const RowProduct<Scalar> A({prepared.wholeRows, unknowns});
  const RowProduct<Scalar> M(rowsOfM(prepared, columns));
  const Array<double> unit = units == Units::callers ? callersUnits(prepared)
                                                     : filled("trial::units", rows.ownCount(), 1.0);
  const Vector x = randomVector<Wide<Scalar>>(unknowns.ownership().indices, A.size(), -0.5);
  const Vector b = randomVector<Wide<Scalar>>(rows.ownership().indices, M.size(), -0.5);
  const Survey& survey = prepared.frame.survey;
  const bool isPlainlySingular = survey.emptyRows.count + survey.emptyColumns.count > 0;
  if (kind == RightHandSide::consistent || isPlainlySingular) A.multiply(x, b, unit);

  const auto applyAM = [&](const Vector& z, const Vector& y) {
    forEach(
        "trial::scale", rows.ownCount(), KOKKOS_LAMBDA(Index i) { y(i) = z(i) / unit(i); });
    M.multiply(y, x);
    A.multiply(x, y, unit);
  };
  return trialSolve<Wide<Scalar>>(applyAM, b, rows.ownCount(), survey.n, rows.comm(), goal);
}

/// The whole way on a random b, in the scaled units and then in the caller's: a solve can end in
/// the one and stall in the other. One that blows up there says more of the units than of M.
template <class Scalar>
TrialResult strictTrialOf(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns) {
  const TrialGoal goal = trialGoal(prepared.frame.survey.n, true);
  TrialResult result = trialOf(prepared, columns, RightHandSide::random, Units::scaled, goal);
  if (!result.passed) return result;
  const TrialResult second =
      trialOf(prepared, columns, RightHandSide::random, Units::callers, goal);
  result.passed = second.passed || second.iterations < goal.mostIterations;
  result.iterations += second.iterations;
  return result;
}

}  // namespace Ifpack2RSAI
