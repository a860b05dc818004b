#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"

namespace Ifpack2RSAI::cli {

/// The files that the options ask for.
std::vector<std::string> outputPaths(const Options& options);

/// A message if an output would replace an input or another output, and otherwise nothing.
std::string clashAmongPaths(const Options& options);

}  // namespace Ifpack2RSAI::cli
