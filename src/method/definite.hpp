#pragma once

// "definite": smoothed aggregation with G^H G, which gives a cycle for CG.

#include "method/levels.hpp"
#include "multilevel/coarsening/smoothed_aggregation.hpp"
#include "multilevel/smoother/factored_smoother.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> definiteParts(const Choices& choices) {
  // One loop costs G a twentieth more iterations than two do, and a seventh less set-up. More than
  // three indices in it save no iterations.
  constexpr Growth growth{0.1, 3, 1};
  return partsOf<Crs>(
      choices, std::make_shared<SmoothedAggregation<Crs>>(),
      std::make_shared<FactoredSmoother<Crs>>(choices.grownBy(growth).column, choices.sign),
      std::make_shared<CholeskySolver<Crs>>(choices.levels.coarseSize, choices.sign));
}

}  // namespace Ifpack2RSAI
