#pragma once

#include "multilevel/hierarchy.hpp"
#include "tpetra/product_queue.hpp"

namespace Ifpack2RSAI {

/// The time of a product on a GPU, in entries. A launch, with Tpetra's part in it, takes 10
/// microseconds, in which an H200 reads about this many. A small product shares a launch.
inline double gpuCostOf(double entries) {
  constexpr double launch = 1.5e6;
  return std::min(launch + entries, launch * entries / ProductQueue<double>::mostEntries);
}

/// Of one visit to a stage, without those below it.
template <class Crs>
double gpuCostOf(const Stage<Crs>& stage) {
  const auto costOf = [](const Crs& A) {
    return gpuCostOf(static_cast<double>(A.getGlobalNumEntries()));
  };
  const Statistics& M = stage.inverse.statistics;
  const double ofM = gpuCostOf(static_cast<double>(M.nnzM)) * (M.structure.symmetric ? 2 : 1);
  return stage.transfers ? 2 * (ofM + costOf(*stage.A)) + costOf(*stage.transfers->P) +
                               costOf(*stage.transfers->R)
                         : ofM;
}

/// How often the cycle goes to each level, for each visit to the level above.
///
/// What the first two coarse levels leave undone makes the iterations grow with the grid. A second
/// visit to the first saves about a quarter of them, and to the second up to a tenth. Lower down it
/// gains little, and would double the messages at each level.
///
/// On a GPU, where small levels cost their launches, the second coarse level is visited twice only
/// if that adds less time than it saves. With several fields it always is, as a saddle point can
/// take seven times the iterations without it.
template <class Crs>
std::vector<int> visitsOf(const Stages<Crs>& stages) {
  constexpr double mostSaved = 0.1;
  std::vector<int> visits(stages.size(), 1);
  const std::size_t top =
      stages.front().transfers && stages.front().transfers->image != Image::coarse ? 1 : 0;
  for (std::size_t l = top + 1; l <= top + 2 && l + 1 < stages.size(); ++l) visits[l] = 2;
  if (isGpu && stages.size() > top + 3 && stages[top + 1].unknowns.field.width == 0) {
    double below = 0;
    for (std::size_t l = top + 2; l < stages.size(); ++l) below += gpuCostOf(stages[l]);
    if (2 * below > mostSaved * (gpuCostOf(stages[top]) + 2 * (gpuCostOf(stages[top + 1]) + below)))
      visits[top + 2] = 1;
  }
  return visits;
}

}  // namespace Ifpack2RSAI
