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
  Growth growth{0.1, 3, 1};
  // The rows of a shell or a frame that one loop leaves far from epsilon take up to two more.
  if (choices.isSlender) growth.lmax = 3;
  // A row on a contact must take in all the springs around it. Their residuals are small until
  // then.
  constexpr Growth whereStiff{0.03, 8, 4};
  Parts<Crs> parts = partsOf<Crs>(
      choices, std::make_shared<SmoothedAggregation<Crs>>(),
      std::make_shared<FactoredSmoother<Crs>>(
          choices.grownBy(growth).column, choices.sign,
          choices.isShaped() ? std::nullopt : std::optional(choices.grownBy(whereStiff).column)),
      std::make_shared<CholeskySolver<Crs>>(choices.levels.coarseSize, choices.sign));
  parts.scalesNodes = true;
  return parts;
}

}  // namespace Ifpack2RSAI
