#pragma once

#include <Teuchos_Comm.hpp>

#include "meter.hpp"
#include "rows.hpp"

namespace Ifpack2RSAI::bench {

struct ParaSailsSettings {
  double threshold = 0;
  int levels = 0;
  double filter = 0;
};

// hypre's nonsymmetric ParaSails, which minimises ||MA - I||.

/// The cost of hypre's set-up call alone. Collective. A failure is a std::invalid_argument on
/// every rank.
Cost paraSailsCost(const Rows& A, const ParaSailsSettings& settings,
                   const Teuchos::Comm<int>& comm);

/// M for a matrix that this rank holds whole. On several ranks, hypre 2.26 gives out M with wrong
/// indices for the columns of other ranks.
Rows paraSailsInverse(const Rows& A, const ParaSailsSettings& settings, Cost& cost);

}  // namespace Ifpack2RSAI::bench
