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

/// hypre's nonsymmetric ParaSails, which minimises ||MA - I||. Collective. `cost` is that of
/// hypre's set-up call alone. A failure is a std::invalid_argument on every rank.
Rows paraSailsInverse(const Rows& A, const ParaSailsSettings& settings,
                      const Teuchos::Comm<int>& comm, Cost& cost);

}  // namespace Ifpack2RSAI::bench
