#pragma once

// Advice as a command that can be pasted into a shell.

#include <string>
#include <vector>

#include "solve/results.hpp"

namespace Ifpack2RSAI::cli {

struct Advice {
  std::string options;  ///< As they are typed.
  std::string reason;
  /// The flags of the user's that must go, besides those that the options give again.
  std::vector<std::string> supersedes = {};

  std::string line() const { return options + "  (" + reason + ')'; }
};

/// The start of a command that runs this program again. scripts/solve says how it was called, in
/// the variable RSAI_SOLVE_COMMAND.
std::string launcherOf(const std::string& program, int ranks);

/// The user's own command, changed as the advice says.
std::string commandFor(const Results& results, const Advice& advice);

}  // namespace Ifpack2RSAI::cli
