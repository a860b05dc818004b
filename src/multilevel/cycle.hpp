#pragma once

#include <cstddef>
#include <vector>

namespace Ifpack2RSAI {

/// One cycle for x = A^-1 b from level l down, which smooths once before and once after the coarse
/// correction. The last level has M alone.
///
/// A Stage has the work vectors and the steps that are used below. So the set-up's checks and
/// Tpetra run the same cycle.
template <class Stage, class Vector>
void cycle(const std::vector<Stage>& stages, std::size_t l, const Vector& b, Vector& x,
           bool improvesX = false) {
  const Stage& stage = stages[l];
  if (improvesX) {
    stage.residual(b, x, stage.r());
    stage.smooth(stage.r(), x, 1);
  } else {
    stage.smooth(b, x, 0);
  }
  if (l + 1 == stages.size()) return;
  const Stage& coarse = stages[l + 1];
  stage.residual(b, x, stage.r());
  stage.restrictTo(stage.r(), coarse.b());
  cycle(stages, l + 1, coarse.b(), coarse.x());
  // What the first two coarse levels leave undone makes the iterations grow with the grid. Going
  // twice round the lower ones too gains little, and would double their messages level by level.
  if (l < 2 && l + 2 < stages.size()) cycle(stages, l + 1, coarse.b(), coarse.x(), true);
  stage.addInterpolated(coarse.x(), x);
  stage.residual(b, x, stage.r());
  stage.smooth(stage.r(), x, 1);
}

}  // namespace Ifpack2RSAI
