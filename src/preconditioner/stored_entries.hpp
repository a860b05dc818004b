#pragma once

#include <cstdint>

#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2RSAI {

/// All that a preconditioner adds to the user's A: each M, the transfers and the coarse matrices.
inline std::int64_t storedEntries(const Statistics& statistics) {
  if (statistics.levels.empty()) return statistics.nnzM;
  std::int64_t entries = -statistics.levels.front().nnzA;
  for (const Statistics::Level& level : statistics.levels) {
    entries += level.nnzA + level.nnzM + level.nnzP + level.nnzR;
  }
  return entries;
}

/// The same over the entries of A. With one level, that is spar.
inline double storageOf(const Statistics& statistics) {
  if (statistics.levels.empty() || statistics.nnzA == 0) return statistics.spar;
  return static_cast<double>(storedEntries(statistics)) / static_cast<double>(statistics.nnzA);
}

}  // namespace Ifpack2RSAI
