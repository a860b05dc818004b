#pragma once

#include "column/column_record.hpp"
#include "column/selection.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// What all threads of a pass share.
template <class Scalar>
struct ColumnTask {
  const LocalMatrix<Scalar>& A;
  const ColumnSettings& settings;
  const Lines<Scalar>& initialPatterns;  ///< Without lines, or where one is empty, J starts as {k}.
  Arena& finished;
  Arena& waiting;
};

/// One thread's workspace, and the loop that all three methods share: grow, solve, drop.
template <class Scalar, class Rule, class Kernel>
class alignas(128) ColumnLoop {
 public:
  explicit ColumnLoop(const Capacity& capacity)
      : problem_(capacity), proposal_(capacity), rule_(capacity), kernel_(capacity) {}

  /// Takes column k as far as it can go. `record` changes only if the column is finished, or is put
  /// aside for lack of lines, so after any other shortage the call can simply be repeated.
  KOKKOS_FUNCTION Shortage advance(const ColumnTask<Scalar>& task, Index k,
                                   ColumnRecord<Scalar>& record) {
    ColumnRecord<Scalar> column = record;
    rule_.startColumn();
    Shortage shortage = column.data == nullptr ? begin(task, k, column)
                                               : column.resume(task.A, problem_, proposal_.data());
    if (shortage) return shortage;

    shortage = grow(task, column);
    if (shortage == shortOfLines) {
      if (column.putAside(problem_, task.waiting, waitingCursor_)) return shortOfStorage;
    } else if (shortage) {
      return shortage;
    } else {
      column.missed = problem_.residualNorm > task.settings.epsilon;
      if (column.dropped) problem_.updateResidual();
      if (column.finish(problem_, task.finished, finishedCursor_)) return shortOfStorage;
    }
    record = column;
    return shortage;
  }

  /// To be called when the arena of the waiting columns is replaced.
  void forgetWaitingArena() { waitingCursor_ = {}; }

 private:
  KOKKOS_FUNCTION Shortage begin(const ColumnTask<Scalar>& task, Index k,
                                 ColumnRecord<Scalar>& column) {
    Line<Scalar> initial{&task.A.columnOfRow(k), nullptr, 1};
    if (task.initialPatterns.start.extent(0) > 0 && task.initialPatterns[k].length > 0) {
      initial = task.initialPatterns[k];
    }
    proposal_.clear();
    if (const Shortage shortage = proposal_.append(initial.index, initial.length)) return shortage;
    if (!holdsProposal(task.A)) return shortOfLines;
    if (const Shortage shortage = problem_.start(&k, 1)) return shortage;
    if (const Shortage shortage = addProposal(task, column)) return shortage;
    return kernel_.solve(problem_, column.effort);
  }

  KOKKOS_FUNCTION Shortage grow(const ColumnTask<Scalar>& task, ColumnRecord<Scalar>& column) {
    const ColumnSettings& settings = task.settings;
    while (problem_.residualNorm > settings.epsilon && column.loops < settings.lmax &&
           !column.limited) {
      proposal_.clear();
      if (const Shortage shortage = rule_.propose(task.A, settings, problem_, proposal_)) {
        return shortage;
      }
      if (proposal_.size() == 0) break;
      if (!holdsProposal(task.A)) return shortOfLines;

      const Index before = problem_.size;
      if (const Shortage shortage = addProposal(task, column)) return shortage;
      rule_.commit(task.A, problem_);
      ++column.loops;
      if (problem_.size == before) continue;
      if (const Shortage shortage = kernel_.solve(problem_, column.effort)) return shortage;
      column.dropped = drop(task);
    }
    return noShortage;
  }

  KOKKOS_FUNCTION bool holdsProposal(const LocalMatrix<Scalar>& A) const {
    if (A.columns.slotOfGhost.extent(0) == 0) return true;
    bool held = true;
    for (Index t = 0; t < proposal_.size(); ++t) held &= A.columns.require(proposal_.data()[t]);
    return held;
  }

  KOKKOS_FUNCTION Shortage addProposal(const ColumnTask<Scalar>& task,
                                       ColumnRecord<Scalar>& column) {
    return problem_.add(task.A, proposal_.data(), proposal_.size(), task.settings.maxEntries,
                        column.limited);
  }

  KOKKOS_FUNCTION bool drop(const ColumnTask<Scalar>& task) {
    const ColumnSettings& settings = task.settings;
    if (settings.dropRule == DropRule::none) return false;
    const double tolerance = settings.dropRule == DropRule::fixed
                                 ? settings.dropTolerance
                                 : settings.epsilon / problem_.size / task.A.norm1;
    return problem_.drop(static_cast<Real<Scalar>>(tolerance));
  }

  LocalProblem<Scalar> problem_;
  Proposal proposal_;
  Rule rule_;
  Kernel kernel_;
  Arena::Cursor finishedCursor_;
  Arena::Cursor waitingCursor_;
};

}  // namespace Ifpack2RSAI
