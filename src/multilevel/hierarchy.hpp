#pragma once

#include "multilevel/basis/node_scaling.hpp"
#include "multilevel/coarse/coarse_solver.hpp"
#include "multilevel/coarsening/galerkin.hpp"
#include "multilevel/coarsening/relaxation.hpp"
#include "sparse/phase.hpp"

namespace Ifpack2RSAI {

/// A finished level.
template <class Crs>
struct Stage {
  Teuchos::RCP<const Crs> A;
  Unknowns<ScalarOf<Crs>> unknowns;
  LevelInverse<Crs> inverse;
  std::optional<Transfers<Crs>> transfers;  ///< None on the last.
  std::vector<Transfers<Crs>> bases = {};   ///< As in its Level.
};

template <class Crs>
Stage<Crs> stageOf(const Level<Crs>& level, const LevelInverse<Crs>& inverse,
                   const std::optional<Transfers<Crs>>& transfers = std::nullopt) {
  return {level.A, level.unknowns, inverse, transfers, level.bases};
}

template <class Crs>
using Stages = std::vector<Stage<Crs>>;

template <class Crs>
struct Hierarchy {
  Stages<Crs> stages;  ///< The finest first.
  Costs costs;
};

/// The parts that make one multigrid method.
template <class Crs>
struct Parts {
  std::shared_ptr<const Coarsening<Crs>> coarsening;
  std::shared_ptr<const Smoother<Crs>> smoother;
  std::shared_ptr<const CoarseSolver<Crs>> coarseSolver;  ///< May be null if there are parts below.
  std::size_t maxLevels = 1;
  bool keepsPatterns = false;  ///< Of the products, for a refresh.
  bool scalesNodes = false;    ///< Whether each coarse level is scaled by the blocks of its nodes.
  std::shared_ptr<const Parts> below = {};  ///< Those of the coarse levels, if they are others.

  const Parts& at(const Level<Crs>& level) const {
    return level.isCoarse && below ? *below : *this;
  }
};

/// Adds `level` and those below it to the stages above. Its smoother may be there already.
/// Collective.
template <class Crs>
Hierarchy<Crs> buildLevels(Stages<Crs> stages, Level<Crs> level, const Parts<Crs>& all,
                           std::optional<LevelInverse<Crs>> smoother = std::nullopt) {
  Costs costs;
  const auto timed = [&](const auto& step) {
    const Phase phase("Ifpack2RSAI: coarsen", costs.seconds.coarsen);
    return step();
  };
  for (;; smoother.reset()) {
    const Parts<Crs>& parts = all.at(level);
    if (const auto direct = timed(
            [&] { return parts.coarseSolver ? parts.coarseSolver->build(level) : std::nullopt; })) {
      stages.push_back(stageOf(level, *direct));
      return {stages, costs};
    }
    if (parts.scalesNodes && level.isCoarse && level.bases.empty())
      level = timed([&] { return scaledByNodes(level); });
    if (!smoother) costs += smoother.emplace(parts.smoother->build(level, nullptr)).costs;
    const bool isLast = stages.size() + 1 >= parts.maxLevels || smoother->defect;
    auto transfers = timed([&] {
      if (!isLast && level.unknowns.isGuessed)
        level.unknowns.nearNull = relaxedNearNull(level, smoother->M);
      return isLast ? std::nullopt : parts.coarsening->transfers(level, *smoother->factors.front());
    });
    if (transfers && parts.keepsPatterns) transfers->patterns = std::make_shared<ProductPatterns>();
    stages.push_back(stageOf(level, *smoother, transfers));
    if (!transfers) return {stages, costs};
    level = timed([&] { return coarseLevel(level, *transfers); });
    costs.productWork += transfers->multiplyAdds + level.multiplyAdds;
  }
}

}  // namespace Ifpack2RSAI
