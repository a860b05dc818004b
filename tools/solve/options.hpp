#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solve/hints/hint_sources.hpp"

namespace Ifpack2RSAI::cli {

/// A flag with its value, either of which may be empty.
struct Argument {
  std::string flag;
  std::string value;
};

/// The command line. An empty string is an option that was not given.
struct Options {
  std::string matrixFile;
  std::string problem;
  std::string rhsFile;
  std::string xmlFile;
  HintSources hints;  ///< But for the block size, which is among the assignments.

  std::string preconditioner;
  std::string solver;
  /// Keys and values, from --set and from the options that stand for one.
  std::vector<std::pair<std::string, std::string>> assignments;
  bool paper = false;
  bool permute = false;

  bool compare = false;
  std::optional<double> timeLimit;
  std::string tuneFile;
  int rightHandSides = 1;

  std::string xFile;
  std::string mFile;
  std::string reportFile;
  bool json = false;

  /// All of it, as it was typed.
  std::string program;
  std::vector<Argument> arguments;

  /// The answer to --help or --version, which is then all there is to do.
  std::string reply;
};

/// Throws std::invalid_argument for a command line that makes no sense.
Options parseOptions(int argc, const char* const* argv);

}  // namespace Ifpack2RSAI::cli
