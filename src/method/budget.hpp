#pragma once

#include "sparse/costs.hpp"

namespace Ifpack2RSAI {

/// The work that a set-up may spend, over all ranks. The unit is a multiply-add of a sparse
/// product, which takes one core about a nanosecond. It is counted and never timed, so all ranks
/// decide alike.
struct Budget {
  /// The hardest small matrices that rescue solves take nearly the first term. The second is about
  /// fifty set-ups that succeed.
  explicit Budget(std::int64_t entriesOfA)
      : allowed(4.5e10 + 1e4 * static_cast<double>(entriesOfA)) {}

  double left() const { return std::max(0.0, allowed - spent); }

  /// Collective.
  Budget after(const Costs& costs, const Comm& comm) const {
    Budget next = *this;
    next.spent += workOnAllRanks(costs, comm);
    return next;
  }

  double allowed;
  double spent = 0;
};

}  // namespace Ifpack2RSAI
