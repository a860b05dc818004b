#pragma once

#include <string>
#include <vector>

#include "measurement.hpp"

namespace Ifpack2RSAI::device_bench {

/// Where the measurements ran.
struct Machine {
  std::string executionSpace;
  int ranks = 1;
  int hostThreads = 1;
};

/// A Markdown table, and under it whatever was thrown.
std::string markdownReport(const Machine& machine, const std::vector<Measurement>& results);

/// One object. What was not measured is null.
std::string jsonReport(const Machine& machine, const std::vector<Measurement>& results);

}  // namespace Ifpack2RSAI::device_bench
