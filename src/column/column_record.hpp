#pragma once

#include "column/arena.hpp"
#include "column/column_set.hpp"
#include "column/local_problem.hpp"

namespace Ifpack2RSAI {

/// A column while the engine has it: not begun, put aside, or finished.
template <class Scalar>
struct ColumnRecord : ColumnState {
  Scalar* value = nullptr;  ///< Finished: m. Put aside: y, then r.
  Index* index = nullptr;   ///< J. Put aside: then I, then the marks.
  Index size = 0;           ///< |J|.
  Index rows = 0;           ///< |I| while put aside, else 0.

  KOKKOS_FUNCTION Line<Scalar> line() const { return {index, value, size}; }

  /// Of column k, if it has not begun.
  KOKKOS_FUNCTION Line<Scalar> initialPattern(const LocalMatrix<Scalar>& A, Index k) const {
    return size > 0 ? line() : Line<Scalar>{&A.columnOfRow(k), nullptr, 1};
  }

  /// Takes room for that many entries and rows. False if the arena is used up.
  KOKKOS_FUNCTION bool allot(Index entries, Index rowCount, const Arena& arena,
                             Arena::Cursor& cursor) {
    size = entries;
    rows = rowCount;
    const Offset bytes =
        (sizeof(Scalar) + sizeof(Index)) * size + (sizeof(Scalar) + 2 * sizeof(Index)) * rows;
    value = reinterpret_cast<Scalar*>(arena.take(cursor, bytes));
    if (value != nullptr) index = reinterpret_cast<Index*>(value + size + rows);
    return value != nullptr;
  }

  KOKKOS_FUNCTION Shortage finish(const LocalProblem<Scalar>& problem, const Arena& arena,
                                  Arena::Cursor& cursor) {
    if (!store(problem, 0, arena, cursor)) return shortOfStorage;
    for (Index j = 0; j < size; ++j) value[j] = problem.y(j) / problem.J(j).norm;
    isFinished = true;
    return noShortage;
  }

  KOKKOS_FUNCTION Shortage putAside(const LocalProblem<Scalar>& problem, const Arena& arena,
                                    Arena::Cursor& cursor) {
    if (!store(problem, problem.I.size(), arena, cursor)) return shortOfStorage;
    Index* const I = index + size;
    for (Index j = 0; j < size; ++j) value[j] = problem.y(j);
    for (Index i = 0; i < rows; ++i) {
      value[size + i] = problem.r(i);
      I[i] = problem.I[i];
      I[rows + i] = problem.mark(i);
    }
    return noShortage;
  }

  /// Brings the problem back to where putAside() left it. `scratch` has room for J.
  KOKKOS_FUNCTION Shortage resume(const LocalMatrix<Scalar>& A, LocalProblem<Scalar>& problem,
                                  Index* scratch) const {
    const Index* const I = index + size;
    if (const Shortage shortage = problem.start(I, rows)) return shortage;
    for (Index j = 0; j < size; ++j) scratch[j] = index[j];
    bool unused = false;
    if (const Shortage shortage = problem.add(A, scratch, size, size, unused)) return shortage;
    for (Index j = 0; j < size; ++j) problem.y(j) = value[j];
    for (Index i = 0; i < rows; ++i) {
      problem.r(i) = value[size + i];
      problem.mark(i) = I[rows + i];
    }
    problem.residualNorm = static_cast<Real<Scalar>>(residual);
    return noShortage;
  }

 private:
  KOKKOS_FUNCTION bool store(const LocalProblem<Scalar>& problem, Index rowCount,
                             const Arena& arena, Arena::Cursor& cursor) {
    residual = problem.residualNorm;
    if (!allot(problem.size, rowCount, arena, cursor)) return false;
    for (Index j = 0; j < size; ++j) index[j] = problem.J(j).column;
    return true;
  }
};

/// For `count` columns. They point into `start`, which must outlive them.
template <Place place, class Scalar>
Array<ColumnRecord<Scalar>> recordsOf(const ColumnSet<Scalar>& start, Index count) {
  auto records = allocate<ColumnRecord<Scalar>, place>("records", count);
  forEach<place>(
      "startColumns", count, KOKKOS_LAMBDA(Index k) {
        ColumnRecord<Scalar> record{start.states.size() > 0 ? start.states(k) : ColumnState()};
        if (const Lines<Scalar>& lines = start.lines; lines.count() > 0) {
          record.value = lines.value.size() > 0 ? lines.value.data() + lines.start(k) : nullptr;
          record.index = lines.index.data() + lines.start(k);
          record.size = static_cast<Index>(lines.start(k + 1) - lines.start(k));
        }
        records(k) = record;
      });
  return records;
}

/// Of records of which none is put aside.
template <Place place, class Scalar>
ColumnSet<Scalar> columnsOf(const Array<ColumnRecord<Scalar>>& records) {
  const auto states = allocate<ColumnState, place>("states", records.size());
  forEach<place>(
      "collectStates", sizeOf(records),
      KOKKOS_LAMBDA(Index k) { states(k) = static_cast<const ColumnState&>(records(k)); });
  return {
      gatheredLines<Scalar, place>(
          "collectColumns", sizeOf(records), KOKKOS_LAMBDA(Index k) { return records(k).line(); }),
      states};
}

}  // namespace Ifpack2RSAI
