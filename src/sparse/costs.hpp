#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// What a step cost one rank. It adds up over a set-up, over results that were thrown away too.
struct Costs {
  Statistics::Seconds seconds;
  std::int64_t scalingSweeps = 0;
  std::int64_t importRounds = 0;
  std::int64_t bytesFetched = 0;
  std::int64_t trialIterations = 0;
  std::int64_t refinements = 0;
  std::int64_t hostColumns = 0;
  double work = 0;         ///< Multiply-adds of the small dense problems.
  double productWork = 0;  ///< Those of the sparse products.
  double trialWork = 0;    ///< Of trial solves.
  double factorWork = 0;   ///< Of sparse factorisations.

  Costs& operator+=(const Costs& other);
};

/// A multiply-add of the small dense problems, where they are large enough to count, takes this
/// share of the time of one in a sparse product.
inline constexpr double workOfDenseMultiplyAdd = 0.15;

/// In multiply-adds of a sparse product. Collective.
double workOnAllRanks(const Costs& costs, const Comm& comm);

/// The statistics with the costs of all ranks. Their totals are still this rank's. Collective.
Statistics withCosts(Statistics statistics, const Costs& costs, const Comm& comm);

}  // namespace Ifpack2RSAI
