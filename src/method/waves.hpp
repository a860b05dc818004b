#pragma once

// "waves": as "nodal", for a symmetric matrix that is indefinite and has no constraints.

#include "method/nodal.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> wavesParts(const Choices& choices) {
  // The last level must be fine enough to carry the waves, even if that doubles the set-up.
  constexpr LuAllowance allowance{0.5, 3, 600};
  Parts<Crs> parts = nodalParts<Crs>(choices);
  parts.coarseSolver = earlyLu<Crs>(choices, allowance, choices.entries);
  return parts;
}

}  // namespace Ifpack2RSAI
