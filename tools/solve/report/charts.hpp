#pragma once

// SVG pictures of bounded size. Their colours come from the page's style sheet.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solve/results.hpp"

namespace Ifpack2RSAI::cli {

std::string patternChart(const Pattern& pattern);

/// The residual against the iteration, for each of one or more trials, with a line at the
/// tolerance. Those that failed before their first iteration have no curve.
std::string convergenceChart(const std::vector<Trial>& all);

/// The columns' residuals, with a line at epsilon if that is known.
std::string residualHistogram(const Statistics& statistics, std::optional<double> epsilon);

/// A bar for each named phase.
std::string timeChart(const std::vector<std::pair<std::string, double>>& seconds);

}  // namespace Ifpack2RSAI::cli
