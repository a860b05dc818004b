#pragma once

// "ties": the first level eliminates the multipliers of a symmetric saddle point exactly, and
// "definite" takes the solid that is left.

#include "method/definite.hpp"
#include "multilevel/coarsening/tie_elimination.hpp"
#include "multilevel/smoother/tie_smoother.hpp"

namespace Ifpack2RSAI {

/// Collective.
template <class Crs>
bool hasTies(const Analysis<Crs>& analysis) {
  return partnersOf(analysis.finest.lines) && hermitianFormOf(analysis.finest.lines).A;
}

/// It leaves the finest level, which is not definite, to the smoother.
template <class Crs>
class BelowTheFinest final : public CoarseSolver<Crs> {
 public:
  explicit BelowTheFinest(std::shared_ptr<const CoarseSolver<Crs>> solver)
      : solver_(std::move(solver)) {}

  std::optional<LevelInverse<Crs>> build(const Level<Crs>& level) const override {
    return level.isCoarse ? solver_->build(level) : std::nullopt;
  }

 private:
  std::shared_ptr<const CoarseSolver<Crs>> solver_;
};

template <class Crs>
Parts<Crs> tiesParts(const Choices& choices) {
  const Parts<Crs> below = definiteParts<Crs>(choices);
  return partsOf<Crs>(choices, std::make_shared<TieElimination<Crs>>(below.coarsening),
                      std::make_shared<TieSmoother<Crs>>(below.smoother),
                      std::make_shared<BelowTheFinest<Crs>>(below.coarseSolver));
}

/// Collective.
template <class Crs>
Attempt<Crs> tiedLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  Level<Crs> finest = analysis.finest;
  finest.unknowns = StructureSearch(finest.lines, analysis.hints, Symmetry::none, Kind::nodal)
                        .structure()
                        .unknowns;
  Attempt<Crs> attempt = levelsWith(MethodId::ties, finest, parts);
  if (attempt.defect)
    return {{}, "A has no ties whose elimination leaves a definite matrix", attempt.costs};
  return attempt;
}

}  // namespace Ifpack2RSAI
