#pragma once

// "nodal": smoothed aggregation with RSAI, for a solid whose matrix is not quite symmetric.

#include "method/levels.hpp"
#include "multilevel/coarsening/smoothed_aggregation.hpp"

namespace Ifpack2RSAI {

/// Given more loops, a column of M in an island that conducts well takes up the island's slow
/// mode, which spoils P.
inline constexpr Growth growthOnAGrid{0.45, 3, 2};

template <class Crs>
Parts<Crs> nodalParts(const Choices& choices) {
  Parts<Crs> parts = partsOf<Crs>(
      choices, std::make_shared<SmoothedAggregation<Crs>>(),
      std::make_shared<RsaiSmoother<Crs>>(choices.grownBy(growthOnAGrid)), usualLu<Crs>(choices));
  parts.scalesNodes = true;
  return parts;
}

}  // namespace Ifpack2RSAI
