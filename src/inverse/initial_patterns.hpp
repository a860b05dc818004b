#pragma once

// The ways in which J can begin. All functions are collective.

#include "inverse/columns.hpp"
#include "inverse/inverse.hpp"
#include "inverse/line_fetcher.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// Column k of A, with each row index read as a column index.
template <class Scalar>
Start<Scalar> startFromColumnsOfA(const Prepared<Scalar>& prepared) {
  LineFetcher<Scalar> fetcher(prepared, prepared.A.numberings(), true);
  wantInitialColumns(fetcher.local(), {});
  fetcher.fetchWanted();
  const LocalMatrix<Scalar>& A = fetcher.local();
  const Lines<Scalar> patterns = gatheredLines<Scalar>(
      "initialPatterns", A.rows.ownCount, KOKKOS_LAMBDA(Index k) {
        Line<Scalar> a = A.columns[A.columnOfRow(k)];
        if (a.length > 0 && isRemainderRow(a.index[a.length - 1])) --a.length;
        return a;
      });
  return {fetcher.numberings(), {renumbered(patterns, A.columnOfRow), {}}};
}

/// The patterns of an earlier inverse of the caller's matrix, from either side.
template <class Scalar>
Start<Scalar> startFrom(const Reusable<Scalar>& previous, const Prepared<Scalar>& prepared) {
  Start<Scalar> start{prepared.A.numberings(), {}};
  auto& [rows, columns] = start.numberings;
  const auto& [lines, ghosts] = previous.patterns;
  if (previous.side == prepared.frame.side) {
    start.columns.lines = renumbered(lines, ghosts, columns);
  } else {
    const Lines<Scalar> zeros{lines.start, lines.index,
                              filled("zeros", lines.entries(), Scalar(0))};
    start.columns.lines = transposed(zeros, columns, rows.fresh(ghosts), EntryOrder::global);
  }
  return start;
}

/// `previous` is the last result for the same maps, or null.
template <class Scalar>
Start<Scalar> startOf(const Prepared<Scalar>& prepared, InitialPattern choice,
                      const Reusable<Scalar>* previous) {
  if (choice == InitialPattern::matrix) return startFromColumnsOfA(prepared);
  if (choice == InitialPattern::previous && previous != nullptr)
    return startFrom(*previous, prepared);
  const bool isTranspose = choice == InitialPattern::transpose;
  return {prepared.A.numberings(), {isTranspose ? prepared.A.rows.lines : Lines<Scalar>(), {}}};
}

}  // namespace Ifpack2RSAI
