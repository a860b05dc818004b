#pragma once

#include "multilevel/coarsening/pairwise_coarsening.hpp"
#include "multilevel/coarsening/saddle_coarsening.hpp"
#include "multilevel/coarsening/smoothed_aggregation.hpp"
#include "multilevel/hierarchy.hpp"
#include "multilevel/settings.hpp"
#include "multilevel/smoother/factored_smoother.hpp"
#include "multilevel/structure/structure.hpp"

namespace Ifpack2RSAI {

/// All that decides on the parts.
struct Multigrid {
  Kind kind;
  Settings inverse;
  LevelSettings levels;
  std::int64_t entries = 0;  ///< Of the finest matrix.
  double sign = 1;           ///< Of a definite one.

  /// The settings of a smoother. The user's hold, but for `lmax` on a grid.
  Settings ofSmoother(bool hasCoarseLevels) const {
    Settings settings = inverse;
    ColumnSettings& column = settings.column;
    const bool isShaped =
        levels.isGiven("epsilon") || levels.isGiven("c") || levels.isGiven("lmax");
    const auto choose = [&](const smoothing::Growth& growth) {
      if (!levels.isGiven("epsilon")) column.epsilon = growth.epsilon;
      column.isSparing = growth.isSparing;
      if (!levels.isGiven("c")) column.c = growth.c;
      if (!levels.isGiven("lmax")) column.lmax = growth.lmax;
    };
    if (kind == Kind::definite) choose(smoothing::ofFactor);
    if (kind == Kind::saddle)
      choose(isShaped ? smoothing::ofSaddlePointByKeys : smoothing::ofSaddlePoint);
    if (kind == Kind::nodal || kind == Kind::indefinite) choose(smoothing::ofGrid);
    if (kind == Kind::transport) {
      const smoothing::Growth& usual = smoothing::ofTransport;
      choose({usual.epsilon, hasCoarseLevels ? usual.c : column.c, column.lmax});
      if (hasCoarseLevels) column.lmax = std::min(column.lmax, usual.lmax);
      settings.isStrict = hasCoarseLevels;
    }
    return settings;
  }

  template <class Crs>
  Parts<Crs> parts(Prolongator prolongator = Prolongator::smoothed) const {
    Parts<Crs> parts;
    parts.maxLevels = levels.maxLevels;
    parts.keepsPatterns = levels.reuse == Reuse::pattern;
    const bool isPairwise = kind == Kind::transport || kind == Kind::other;
    if (kind == Kind::saddle) {
      parts.coarsening = std::make_shared<SaddleCoarsening<Crs>>(prolongator);
    } else if (isPairwise) {
      parts.coarsening = std::make_shared<PairwiseCoarsening<Crs>>(prolongator);
    } else {
      parts.coarsening = std::make_shared<SmoothedAggregation<Crs>>(prolongator);
    }
    if (kind == Kind::definite) {
      parts.smoother = std::make_shared<FactoredSmoother<Crs>>(ofSmoother(true).column, sign);
      parts.coarseSolver = std::make_shared<CholeskySolver<Crs>>(levels.coarseSize, sign);
      return parts;
    }
    parts.smoother = std::make_shared<RsaiSmoother<Crs>>(ofSmoother(true));
    const bool staysFine = !isPairwise && !levels.isGiven("coarse size");
    const coarse::Allowance& allowance =
        kind == Kind::indefinite ? coarse::forWaves : coarse::usual;
    parts.coarseSolver = std::make_shared<LuSolver<Crs>>(
        levels.coarseSize, staysFine ? allowance : coarse::Allowance{},
        isGpu && kind != Kind::indefinite ? std::min(entries, coarse::mostEntriesOnGpu) : entries);
    return parts;
  }
};

}  // namespace Ifpack2RSAI
