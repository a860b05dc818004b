#pragma once

// The words and figures that the text report and the page share.

#include <string>
#include <vector>

#include "solve/results.hpp"

namespace Ifpack2RSAI::cli {

using Table = std::vector<std::vector<std::string>>;

/// How a trial ended, in one line.
std::string outcomeLine(const Trial& trial);

/// A label and a line of text in each row.
Table summaryTable(const SystemSummary& system, const Trial& trial);

/// A heading row, then a row for each level of MLRSAI.
Table levelTable(const Statistics& statistics);

/// A heading row, then a row for each trial, timed for one set-up and that many solves.
Table trialTable(const std::vector<Trial>& trials, int solves);

std::string tuningTitle(const Results& results);

}  // namespace Ifpack2RSAI::cli
