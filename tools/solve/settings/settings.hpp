#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solve/driver/solve_settings.hpp"
#include "solve/options.hpp"
#include "solve/settings/settings_file.hpp"

namespace Ifpack2RSAI::cli {

/// Everything that decides one set-up and solve.
struct Settings {
  PreconditionerSettings preconditioner;
  SolverSettings solver;
  /// Keys that nothing in use takes. Our preconditioners look for misspellings among them.
  Teuchos::ParameterList unclaimed = {};
  /// What --compare set for this method beyond the user's wishes, as options.
  std::string addedOptions = {};
};

/// For --prec auto: what takes BiCGStab's place, if the cycle that was built calls for it.
struct OtherSolvers {
  std::optional<SolverSettings> cg;
  std::optional<SolverSettings> gmres;
};

/// All that the user asked to run.
struct Plan {
  Settings chosen;
  bool isPreconditionerNamed = false;
  OtherSolvers otherSolvers;
  HintSources hints;
  std::vector<Settings> rivals;  ///< Of --compare.

  // These are only for a symmetric definite A.
  /// Under which --compare runs each symmetric preconditioner again.
  std::optional<SolverSettings> cg;
  std::vector<Settings> rivalsUnderCG;
  std::vector<Settings> tunedUnderCG;  ///< Further starts of --tune.
};

/// Merges --paper, the parameter file and the command line, each winning over the one before.
/// Whatever is not used gets a note. Throws std::invalid_argument for bad names and values.
Plan resolveSettings(const Options& options, const Teuchos::ParameterList& file, Notes& notes);

/// The settings as a parameter file that --xml reads back.
Teuchos::ParameterList asParameterFile(const Settings& settings);

}  // namespace Ifpack2RSAI::cli
