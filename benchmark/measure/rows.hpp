#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace Ifpack2RSAI::bench {

/// One rank's consecutive rows of a square matrix, with global column indices.
struct Rows {
  std::int64_t first = 0;
  std::vector<std::size_t> lengths;
  std::vector<std::int64_t> columns;
  std::vector<double> values;
};

}  // namespace Ifpack2RSAI::bench
