#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solve/results.hpp"

namespace Ifpack2RSAI::cli {

struct Recommendation {
  std::string method;
  std::int64_t fromRightHandSides = 1;  ///< It holds up to where the next one starts.
  std::size_t row = 0;                  ///< Its place in the comparison.
};

/// The method of a row, as "MLRSAI"; or "MLRSAI with CG" if the first row has another solver.
std::string labelOf(const Trial& row, const std::vector<Trial>& rows);

/// Of the methods that converged, those that take the least time for one set-up and so many solves.
std::vector<Recommendation> recommend(const Results& results);

/// The quickest for one right-hand side. The chosen method if none converged, or none was compared.
const Trial& winnerOf(const Results& results);

/// The recommendations as a sentence or two. Empty without a comparison.
std::string verdictOn(const Results& results);

}  // namespace Ifpack2RSAI::cli
