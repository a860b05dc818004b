#pragma once

// Advice on which method to use and what to tell it, as against how to set the one in use.

#include <string>
#include <vector>

#include "solve/report/command.hpp"

namespace Ifpack2RSAI::cli {

/// --prec auto, in place of all that was said of another method.
Advice adviceToUseMlrsai(const std::string& reason);

/// The options that run what the comparison recommends for one right-hand side. Empty if that is
/// the chosen method, or if nothing converged.
std::vector<Advice> adviceFromComparison(const Results& results);

/// Whether MLRSAI found edge elements, for which nothing helps but their hints.
bool lacksHintsOfEdges(const Results& results);

/// The hints that were not given and can help this matrix, where MLRSAI was run and failed or was
/// slow.
std::vector<Advice> adviceOnHints(const Results& results);

}  // namespace Ifpack2RSAI::cli
