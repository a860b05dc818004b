#pragma once

#include "column/column_record.hpp"
#include "column/gain_search.hpp"
#include "column/normal_equations.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// What all threads of a pass share.
template <class Scalar>
struct ColumnTask {
  LocalMatrix<Scalar> A;
  ColumnSettings settings;
  Arena finished;
  Arena
      waiting;  ///< Without a block, a column that lacks lines is not put aside, but starts again.
};

/// The loops of a CPU's threads lie side by side, and must not share a line of the cache.
inline constexpr Offset loopAlignment = isGpu ? 16 : 128;

/// One thread's workspace, and the loop that all three methods share: grow, solve, drop.
template <class Scalar, class Rule, class Kernel>
class alignas(loopAlignment) ColumnLoop {
 public:
  IFPACK2RSAI_EITHER_SIDE
  KOKKOS_FUNCTION explicit ColumnLoop(Workspace& room)
      : problem_(room), proposal_(room), search_(room), rule_(room), kernel_(room) {}

  /// Takes column k as far as it can go. `record` changes only if the column is finished, or is put
  /// aside for lack of lines, so after any other shortage the call can simply be repeated.
  KOKKOS_FUNCTION Shortage advance(const ColumnTask<Scalar>& task, Index k,
                                   ColumnRecord<Scalar>& record) {
    ColumnRecord<Scalar> column = record;
    if (const OneEntry m = oneEntryIfEnough(task, k, column); m.index != noIndex) {
      if (!column.allot(1, 0, task.finished, finishedCursor_)) return shortOfStorage;
      *column.index = m.index;
      *column.value = m.value;
      column.residual = m.residual;
      column.isFinished = true;
      record = column;
      return noShortage;
    }
    search_.startColumn();
    Shortage shortage = column.rows == 0 ? begin(task, k, column)
                                         : column.resume(task.A, problem_, proposal_.data());
    if (shortage) return shortage;

    shortage = grow(task, column);
    if (shortage == shortOfLines && task.waiting.block.size() > 0) {
      if (column.putAside(problem_, task.waiting, waitingCursor_)) return shortOfStorage;
    } else if (shortage) {
      return shortage;
    } else {
      if (column.dropped) problem_.updateResidual();
      if (column.finish(problem_, task.finished, finishedCursor_)) return shortOfStorage;
    }
    record = column;
    return shortage;
  }

 private:
  struct OneEntry {
    Index index = noIndex;
    Scalar value = 0;
    Real<Scalar> residual = 0;
  };

  // Most columns of a smoother are done with the one index that they start with, and need no
  // problem set up for that.
  KOKKOS_FUNCTION static OneEntry oneEntryIfEnough(const ColumnTask<Scalar>& task, Index k,
                                                   const ColumnRecord<Scalar>& column) {
    const LocalMatrix<Scalar>& A = task.A;
    if (column.rows > 0 || column.loops > 0 || task.settings.kernel != KernelChoice::fast)
      return {};
    const Line<Scalar> J = column.initialPattern(A, k);
    if (J.length != 1 || !A.columns.holds(J.index[0])) return {};
    const Index j = J.index[0];
    const Line<Scalar> a = A.columns[j];
    Scalar atK(0);
    Real<Scalar> others = 0;
    for (Index t = 0; t < a.length; ++t) {
      atK = a.index[t] == k ? a.value[t] : atK;
      others += a.index[t] == k ? 0 : squared(a.value[t]);
    }
    // A near tie is left to the kernel, whose sums round otherwise.
    if (atK == Scalar(0) || others >= 0.999 * squared(task.settings.goal())) return {};
    return {j, conjugate(atK) / A.columnNorm(j), std::sqrt(others)};
  }

  KOKKOS_FUNCTION Shortage begin(const ColumnTask<Scalar>& task, Index k,
                                 ColumnRecord<Scalar>& column) {
    const Line<Scalar> initial = column.initialPattern(task.A, k);
    proposal_.clear();
    if (const Shortage shortage = proposal_.append(initial.index, initial.length)) return shortage;
    if (!holdsProposal(task.A)) return shortOfLines;
    if (const Shortage shortage = problem_.start(&k, 1)) return shortage;
    if (const Shortage shortage = addProposal(task, column)) return shortage;
    return solve(task, column);
  }

  IFPACK2RSAI_EITHER_SIDE
  KOKKOS_FUNCTION Shortage solve(const ColumnTask<Scalar>& task, ColumnRecord<Scalar>& column) {
    const ColumnSettings& settings = task.settings;
    Demand demand;
    demand.enough = column.loops >= settings.lmax ? 1 : settings.goalAfter(column.loops);
    // Rescues drive the columns of a singular A far, and nearly every solve there would want QR.
    if (settings.hasRescueLoops()) demand.costliestQr = 2e6;
    const Shortage shortage = kernel_.solve(problem_, demand, column.effort);
    column.missed = problem_.residualNorm > task.settings.epsilon;
    column.poor = problem_.residualNorm > settings.soundResidual();
    column.dropped = false;
    return shortage;
  }

  KOKKOS_FUNCTION Shortage grow(const ColumnTask<Scalar>& task, ColumnRecord<Scalar>& column) {
    const ColumnSettings& settings = task.settings;
    const auto goesOn = [&] {
      return problem_.residualNorm > settings.goalAfter(column.loops) &&
             column.loops < settings.lmax && problem_.size < settings.enoughEntries &&
             !column.limited;
    };
    while (goesOn()) {
      bool isRescue = column.loops >= settings.rescueAfter;
      if (const Shortage shortage = propose(task, column.loops, isRescue)) return shortage;
      if (proposal_.size() == 0) break;
      if (!holdsProposal(task.A)) return shortOfLines;

      const Index before = problem_.size;
      if (const Shortage shortage = addProposal(task, column)) return shortage;
      if (column.loops == settings.rescueAfter) column.slow = column.poor;
      ++column.loops;
      const bool hasGrown = problem_.size > before;
      if (const Shortage shortage = hasGrown ? solve(task, column) : noShortage) return shortage;
      const bool isLast = !goesOn();
      if (!isLast && !isRescue) rule_.commit(task.A, problem_);
      // A rescue would only choose again what was dropped, so it drops at its end.
      const bool dropsNow = !settings.dropsOnce && hasGrown && (isLast || !isRescue);
      if (dropsNow) column.dropped = drop(task, isLast);
      if (isLast) break;
    }
    if (settings.dropsOnce && column.loops > 0) column.dropped = drop(task, true);
    return noShortage;
  }

  // A rescue adds as many columns as c mean rows would, but the most profitable ones. It reads
  // nearly every row: where A is nearly singular, the way on shows only in tiny entries of the
  // residual. It also stands in for a rule that runs away, as the powers of PSAI can.
  KOKKOS_FUNCTION Shortage propose(const ColumnTask<Scalar>& task, int loops, bool& isRescue) {
    const ColumnSettings& settings = task.settings;
    const GlobalIndex rowLength = min(task.A.meanLength, settings.rescueRowLength);
    const GlobalIndex wanted = min<GlobalIndex>(settings.c * rowLength, settings.maxEntries);
    proposal_.clear();
    if (!isRescue) {
      const Shortage shortage =
          rule_.propose(task.A, settings, loops, problem_, search_, proposal_);
      const bool runsAway = proposal_.size() > max<GlobalIndex>(Rule::leeway * wanted, 256);
      if (shortage || !runsAway || !settings.hasRescueLoops()) return shortage;
      isRescue = true;
      proposal_.clear();
    }
    const auto negligible =
        static_cast<Real<Scalar>>(settings.leastRescueResidual * problem_.residualNorm);
    return search_.propose(task.A, problem_, static_cast<Index>(wanted), negligible, proposal_);
  }

  KOKKOS_FUNCTION bool holdsProposal(const LocalMatrix<Scalar>& A) const {
    if (A.columns.slotOfGhost.size() == 0) return true;
    bool held = true;
    for (Index t = 0; t < proposal_.size(); ++t) held &= A.columns.require(proposal_.data()[t]);
    return held;
  }

  KOKKOS_FUNCTION Shortage addProposal(const ColumnTask<Scalar>& task,
                                       ColumnRecord<Scalar>& column) {
    return problem_.add(task.A, proposal_.data(), proposal_.size(), task.settings.maxEntries,
                        column.limited);
  }

  IFPACK2RSAI_EITHER_SIDE
  KOKKOS_FUNCTION bool drop(const ColumnTask<Scalar>& task, bool isLast) {
    const ColumnSettings& settings = task.settings;
    if (settings.dropRule == DropRule::none) return false;
    const double tolerance = settings.dropRule == DropRule::fixed
                                 ? settings.dropTolerance
                                 : settings.epsilon / problem_.size / task.A.norm1;
    const double thinning =
        isLast ? settings.thinning / std::sqrt(static_cast<double>(problem_.size)) : 0;
    return kernel_.drop(
        problem_, {static_cast<Real<Scalar>>(tolerance), static_cast<Real<Scalar>>(thinning)});
  }

  LocalProblem<Scalar> problem_;
  Proposal proposal_;
  GainSearch<Scalar> search_;
  Rule rule_;
  Kernel kernel_;
  Arena::Cursor finishedCursor_;
  Arena::Cursor waitingCursor_;
};

}  // namespace Ifpack2RSAI
