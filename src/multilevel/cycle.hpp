#pragma once

#include <cstddef>
#include <vector>

namespace Ifpack2RSAI {

/// One V(1,1) cycle for x = A^-1 b, from level l down. The last level has M alone.
///
/// A Stage has the work vectors r, b and x, and the steps below, of which each does
/// out = beta out + (its matrix) in. So the set-up's checks and Tpetra run the same cycle.
template <class Stage, class Vector>
void cycle(const std::vector<Stage>& stages, std::size_t l, const Vector& b, Vector& x) {
  const Stage& stage = stages[l];
  stage.smooth(b, x, 0);
  if (l + 1 == stages.size()) return;
  const Stage& coarse = stages[l + 1];
  stage.residual(b, x, stage.r());
  stage.restrictTo(stage.r(), coarse.b());
  cycle(stages, l + 1, coarse.b(), coarse.x());
  stage.addInterpolated(coarse.x(), x);
  stage.residual(b, x, stage.r());
  stage.smooth(stage.r(), x, 1);
}

}  // namespace Ifpack2RSAI
