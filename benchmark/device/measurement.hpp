#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "Ifpack2RSAI_Statistics.hpp"
#include "copy_counter.hpp"
#include "system.hpp"

namespace Ifpack2RSAI::device_bench {

struct Settings {
  std::string solver;  ///< "cg" or "bicgstab". If it is empty, CG is taken where A is definite.
  int repeats = 3;
  int maxIterations = 1000;
  bool measuresRefresh = true;
  Teuchos::ParameterList parameters;
};

struct Solve {
  double ms = 0;
  int iterations = 0;
  double residual = 1;  ///< ||b - A x|| / ||b||, recomputed from x.
  bool hasConverged = false;
};

struct Refresh {
  double setupMs = 0;  ///< Of the compute() before, which knows that a refresh will follow.
  double firstMs = 0;
  double laterMs = 0;
  Solve solve;  ///< After the last one.
  std::vector<std::string> fallbacks;
};

/// One method on one system. Times are those of the slowest rank, and the best of the repeats.
struct Measurement {
  std::string system;
  std::string method;
  std::string solver;
  std::int64_t rows = 0;
  std::int64_t entries = 0;
  std::string error;  ///< What the set-up or the solve threw. Nothing below is valid then.

  double productMs = 0;  ///< One product with A.
  double applyMs = 0;
  double setupMs = 0;
  Statistics statistics;  ///< Of the quickest set-up.
  Solve solve;
  std::optional<std::int64_t> hostColumns;  ///< Release 0.3 does not count them.

  std::int64_t setupBytes = 0;  ///< Copied between host and device, on all ranks.
  std::int64_t applyBytes = 0;
  Copies setupCopies;  ///< On this rank.

  std::optional<Refresh> refresh;
  std::string refreshError;

  /// A value and a column index for each entry, and an offset for each row.
  std::int64_t bytesOfA() const { return 12 * entries + 8 * rows; }
  bool hasSucceeded() const {
    return solve.hasConverged && error.empty() && refreshError.empty() &&
           (!refresh || refresh->solve.hasConverged);
  }
};

/// The method is "rsai", "frsai" or "mlrsai". Collective.
Measurement measure(const System& system, const std::string& method, const Settings& settings);

/// Throws what the method's setParameters() would.
void checkParameters(const std::string& method, const Teuchos::ParameterList& parameters);

}  // namespace Ifpack2RSAI::device_bench
