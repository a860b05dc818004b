#pragma once

#include <optional>
#include <vector>

#include "solve/trials.hpp"

namespace Ifpack2RSAI::cli {

/// The runs of --compare. Each has a time limit, and is told as it ends. Collective.
class Comparison {
 public:
  /// It keeps all that it is given. The limit is the user's, where 0 is none.
  Comparison(const Plan& plan, std::optional<double> timeLimit, LinearSystem& system,
             Trials& trials, NoteBoard& notes);

  /// Leaves the system with the chosen method's x and M. Where the user `insists` on that method,
  /// it is never skipped, and only a limit of theirs stops it.
  Trial runChosen(bool insists);

  /// After runChosen(): runs what is left, and gives all rows, with the chosen method first.
  std::vector<Trial> finish();

 private:
  using Rows = std::vector<Trial>;

  double timeLimit() const;
  std::string reasonToSkip(const Settings& settings) const;
  Trial run(const Settings& settings, const OtherSolvers& others, bool insists);
  Rows withRowUnderCG(const Trial& last);
  Trial told(const Trial& trial);

  const Plan& plan_;
  std::optional<double> givenLimit_;
  LinearSystem& system_;
  Trials& trials_;
  NoteBoard& notes_;
  double quickest_ = noTimeLimit;  ///< The seconds of a set-up and solve that converged.
  Trial chosen_;
  Rows ofMlrsai_;
};

}  // namespace Ifpack2RSAI::cli
