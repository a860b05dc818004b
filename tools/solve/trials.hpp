#pragma once

#include "solve/linear_system.hpp"
#include "solve/note_board.hpp"

namespace Ifpack2RSAI::cli {

/// Runs methods on a system, and says beforehand what is likely to go wrong. Collective.
class Trials {
 public:
  /// It keeps `system` and `notes`.
  Trials(LinearSystem& system, NoteBoard& notes, bool watchIterations)
      : system_(system), summary_(system.summary()), notes_(notes), watch_(watchIterations) {}

  /// The trial has no solve yet, and has one of the other solvers if that suits its cycle better.
  /// Only our own methods can be stopped at the limit.
  Trial setUp(const Settings& settings, const OtherSolvers& others = {},
              double timeLimit = noTimeLimit);

  /// Completes the trial of the last set-up, whose seconds count towards the limit.
  Trial solve(const Trial& afterSetUp, double timeLimit = noTimeLimit);

 private:
  void warnOfAsymmetry(const Settings& settings);

  LinearSystem& system_;
  SystemSummary summary_;
  NoteBoard& notes_;
  bool watch_;
};

}  // namespace Ifpack2RSAI::cli
