#pragma once

#include <string>
#include <vector>

#include "solve/options.hpp"

namespace Ifpack2RSAI::cli {

/// Whether writing to the path would replace a file that is not empty.
bool holdsSomething(const std::string& path);

/// The files that the options ask for.
std::vector<std::string> outputPaths(const Options& options);

/// Whether one of them is standard output.
bool writesToStandardOutput(const Options& options);

/// A message if an output would replace an input or another output, and otherwise nothing.
std::string clashAmongPaths(const Options& options);

/// A sentence for each output whose name promises another format than it gets.
std::vector<std::string> notesOnFormats(const Options& options);

}  // namespace Ifpack2RSAI::cli
