#pragma once

#include <Teuchos_Comm.hpp>

#include <functional>

#include "meter.hpp"
#include "rows.hpp"

namespace Ifpack2RSAI::bench {

struct BoomerAmg {
  Cost cost;  ///< Of hypre's set-up call alone.
  /// One V-cycle from x = 0, on this rank's part of b and x. Collective.
  std::function<void(const double* b, double* x)> cycle;
};

/// hypre's BoomerAMG with its defaults. Collective. A failure is a std::invalid_argument on every
/// rank.
BoomerAmg boomerAmgFor(const Rows& A, const Teuchos::Comm<int>& comm);

}  // namespace Ifpack2RSAI::bench
