#pragma once

#include <Teuchos_Comm.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "meter.hpp"

namespace Ifpack2RSAI::bench {

/// One rank's consecutive rows of a square matrix, with global column indices.
struct Rows {
  std::int64_t first = 0;
  std::vector<std::size_t> lengths;
  std::vector<std::int64_t> columns;
  std::vector<double> values;
};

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
