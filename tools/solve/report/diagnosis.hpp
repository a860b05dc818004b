#pragma once

#include <string>
#include <vector>

#include "solve/results.hpp"

namespace Ifpack2RSAI::cli {

struct Diagnosis {
  std::vector<std::string> findings;  ///< Rows and columns count from 1, as in matrix files.
  std::vector<std::string> advice;    ///< Options to try, the most promising first.
  std::string
      command;  ///< The user's own, with the first advice followed. Empty if no option helps.
  std::string reason;  ///< For that command.
};

/// Why the solve may have failed. Where it converged, empty unless it was slow and there is a
/// cure. After a comparison, the advice names no method but the one that it recommends.
Diagnosis diagnose(const Results& results);

/// A sentence on A's empty rows, if it has any, and one on its empty columns.
std::vector<std::string> emptyLineFindings(const SystemSummary& system);

/// Sentences on why x may be wrong, whatever its relative residual says.
std::vector<std::string> doubtsAbout(const SystemSummary& system, const Trial& trial);

/// A word or two, such as "iteration limit".
std::string nameOf(Ending ending);

}  // namespace Ifpack2RSAI::cli
