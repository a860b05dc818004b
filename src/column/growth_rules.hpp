#pragma once

// The policies by which a pattern grows. A rule has:
//   Rule(workspace)    takes all the room that it will need;
//   propose(...)       names the columns that it wants in J, or says what it is short of;
//   commit(problem)    notes that the proposal was taken;
//   leeway             how many times a rescue's worth it may propose, before a rescue stands in.
// A column may be put aside between two loops, so a rule remembers only through `problem.mark`,
// and changes that only in commit(). An empty proposal ends the column.

#include <limits>

#include "column/gain_search.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// RSAI: the patterns of the rows of A at the c largest residual entries not used before.
///
/// A guarded dense row does not add its pattern. It adds a mean row's worth of the most profitable
/// columns, and may be picked again for twice as many. `mark` counts a row's picks.
template <class Scalar>
class RsaiRule {
 public:
  static constexpr int leeway = 10;

  KOKKOS_FUNCTION explicit RsaiRule(Workspace& room)
      : dominant_(room, min(room.capacity.dominant, room.capacity.rows)) {}

  KOKKOS_FUNCTION Shortage propose(const LocalMatrix<Scalar>& A, const ColumnSettings& settings,
                                   int loops, LocalProblem<Scalar>& problem,
                                   GainSearch<Scalar>& search, Proposal& proposal) {
    findDominant(A, problem, settings.c);
    bool held = true;
    for (Index d = 0; d < dominant_.size(); ++d) held &= A.rows.require(problem.I[dominant_[d]]);
    if (!held) return shortOfLines;

    const double least =
        settings.leastTaken / (1 << clamp(settings.isSparing ? loops : loops - 1, 0, 30));
    Index profitable = 0;
    for (Index d = 0; d < dominant_.size(); ++d) {
      const Line<Scalar> row = A.rows[problem.I[dominant_[d]]];
      if (row.length > A.denseLength) {
        profitable += allowance(A, problem.mark(dominant_[d]));
      } else if (const Shortage shortage =
                     proposal.appendLarge(row, least, settings.isSparing ? 0.5F : 0.25F)) {
        return shortage;
      }
    }
    if (profitable > 0) {
      const Real<Scalar> negligible = problem.residualNorm / 32;
      const Shortage shortage = search.propose(A, problem, profitable, negligible, proposal);
      if (shortage) return shortage;
    }
    // Rows may add nothing, and the loop still counts.
    if (proposal.size() == 0 && dominant_.size() > 0) return proposal.append(problem.J(0).column);
    return noShortage;
  }

  KOKKOS_FUNCTION void commit(const LocalMatrix<Scalar>& A, LocalProblem<Scalar>& problem) const {
    for (Index d = 0; d < dominant_.size(); ++d) {
      int& picks = problem.mark(dominant_[d]);
      const Index length = A.rows[problem.I[dominant_[d]]].length;
      picks = length > A.denseLength && 2 * allowance(A, picks) < length ? picks + 1 : usedUp;
    }
  }

 private:
  static constexpr int usedUp = -1;

  KOKKOS_FUNCTION static Index allowance(const LocalMatrix<Scalar>& A, int picks) {
    return A.meanLength << picks;
  }

  KOKKOS_FUNCTION void findDominant(const LocalMatrix<Scalar>& A,
                                    const LocalProblem<Scalar>& problem, Index c) {
    dominant_.start(c, smallestValue<Real<Scalar>>);
    for (Index i = 0, rows = problem.I.size(); i < rows; ++i) {
      const Real<Scalar> size = magnitude(problem.r(i));
      if (dominant_.mayTake(size) && problem.mark(i) != usedUp && !isRemainderRow(problem.I[i])) {
        dominant_.offer(size, A.rows.global(problem.I[i]), i);
      }
    }
  }

  BestFew<Real<Scalar>> dominant_;  ///< Positions in I.
};

/// SPAI: the c columns that, each alone, lower the residual most.
template <class Scalar>
class SpaiRule {
 public:
  static constexpr int leeway = 10;

  KOKKOS_FUNCTION explicit SpaiRule(Workspace&) {}

  KOKKOS_FUNCTION Shortage propose(const LocalMatrix<Scalar>& A, const ColumnSettings& settings,
                                   int, LocalProblem<Scalar>& problem, GainSearch<Scalar>& search,
                                   Proposal& proposal) {
    return search.propose(A, problem, settings.c, 0, proposal);
  }

  KOKKOS_FUNCTION void commit(const LocalMatrix<Scalar>&, LocalProblem<Scalar>&) const {}
};

/// PSAI: the pattern of A^l e_k at loop l. A guarded dense column passes on only a mean column's
/// worth of its largest entries. `mark` is 1 on the pattern of the last power.
template <class Scalar>
class PsaiRule {
 public:
  /// Each power is larger than the last, so it is stopped sooner.
  static constexpr int leeway = 3;

  KOKKOS_FUNCTION explicit PsaiRule(Workspace& room)
      : reach_(room, room.capacity.rows), positions_(room.take<Index>(room.capacity.rows)) {}

  KOKKOS_FUNCTION Shortage propose(const LocalMatrix<Scalar>& A, const ColumnSettings&, int,
                                   LocalProblem<Scalar>& problem, GainSearch<Scalar>&,
                                   Proposal& proposal) {
    reach_.clear();
    bool isFirstLoop = true;
    for (Index i = 0; i < problem.I.size(); ++i) {
      if (problem.mark(i) == 0) continue;
      isFirstLoop = false;
      if (const Shortage shortage = reachFrom(A, problem.I[i])) return shortage;
    }
    if (isFirstLoop) {
      if (const Shortage shortage = reachFrom(A, problem.I[0])) return shortage;
    }
    for (Index p = 0; p < reach_.size(); ++p) {
      if (const Shortage shortage = proposal.append(A.columnOfRow(reach_[p]))) return shortage;
    }
    return noShortage;
  }

  KOKKOS_FUNCTION void commit(const LocalMatrix<Scalar>&, LocalProblem<Scalar>& problem) const {
    for (Index i = 0; i < problem.I.size(); ++i) problem.mark(i) = reach_.has(problem.I[i]) ? 1 : 0;
  }

 private:
  KOKKOS_FUNCTION Shortage reachFrom(const LocalMatrix<Scalar>& A, Index row) {
    const Index column = A.columnOfRow(row);
    if (!A.columns.require(column)) return shortOfLines;
    const Line<Scalar> a = A.columns[column];
    const Index length = a.length > A.denseLength ? A.meanLength : a.length;
    return reach_.enter(a.index, length, positions_.data()) ? noShortage : shortOfRows;
  }

  IndexTable reach_;
  Span<Index> positions_;
};

}  // namespace Ifpack2RSAI
