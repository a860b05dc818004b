#pragma once

// "saddle" and "saddle-rich": each field is aggregated by itself, and RSAI smooths them together.

#include "method/levels.hpp"
#include "multilevel/coarsening/saddle_coarsening.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> saddleParts(const Choices& choices, bool isRich) {
  // Each loop costs about the same, so one wide loop takes a third of the time of five narrow ones,
  // for a tenth more iterations. Strong convection needs the other two.
  constexpr Growth sparing{0.4, 10, 3, true};
  // Every column aims at epsilon, as a user who sets one of the three expects. At 0.45, the
  // iterations on Stokes grow with the grid.
  constexpr Growth rich{0.4, 3, 5};
  return partsOf<Crs>(choices, std::make_shared<SaddleCoarsening<Crs>>(),
                      std::make_shared<RsaiSmoother<Crs>>(
                          choices.grownBy(isRich || choices.isShaped() ? rich : sparing)),
                      usualLu<Crs>(choices));
}

}  // namespace Ifpack2RSAI
