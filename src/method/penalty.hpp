#pragma once

// "penalty": for constraints that "ties" cannot eliminate, as those of a mortar. "definite" takes
// the solid with a spring for each, and the multipliers follow from what those carry.

#include "method/ties.hpp"
#include "multilevel/smoother/penalty_smoother.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> penaltyParts(const Choices& choices) {
  return reducedTo<Crs>(definiteParts<Crs>(choices), std::make_shared<TieElimination<Crs>>(),
                        std::make_shared<PenaltySmoother<Crs>>());
}

}  // namespace Ifpack2RSAI
