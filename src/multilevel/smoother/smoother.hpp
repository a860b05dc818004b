#pragma once

#include <optional>

#include "inverse/build_inverse.hpp"
#include "multilevel/level.hpp"
#include "prepare/hermitian_form.hpp"

namespace Ifpack2RSAI {

/// What stands for the inverse of a level's matrix: a smoother, or a direct solver.
template <class Crs>
struct LevelInverse {
  Teuchos::RCP<const OperatorOf<Crs>> M;
  std::vector<Teuchos::RCP<const Crs>> factors;     ///< For a smoother, its M; or G and G^H.
  Statistics statistics;                            ///< Of a direct solver, only nnzM.
  std::optional<Reusable<ScalarOf<Crs>>> reusable;  ///< None for a direct solver.
  Costs costs;
  std::optional<Defect> defect;  ///< Set if the level had to be definite and is not.
  bool isInDoubt = false;

  bool isDirect() const { return !reusable; }
};

template <class Crs>
class Smoother {
 public:
  virtual ~Smoother() = default;
  /// On the pattern of `previous`, unless that is null. Collective.
  virtual LevelInverse<Crs> build(const Level<Crs>& level,
                                  const Reusable<ScalarOf<Crs>>* previous) const = 0;
};

/// RSAI's M. It need not solve the system alone, so it gets no trial.
template <class Crs>
class RsaiSmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  explicit RsaiSmoother(const Settings& settings) : settings_(settings) {
    settings_.isJudged = false;
    if (settings.denseLines != DenseLines::keep) settings_.denseLines = DenseLines::guard;
  }

  LevelInverse<Crs> build(const Level<Crs>& level,
                          const Reusable<Scalar>* previous) const override {
    const SquareMatrix<Scalar>& A = level.lines;
    const MatrixSource<Scalar> copy = [&]() -> DistributedMatrix<Scalar> {
      return {
          {A.numbering, withOwnValues(A.rows)}, {A.numbering, withOwnValues(A.columns)}, A.halo};
    };
    const Built<Scalar> built =
        buildInverse(copy, previous != nullptr ? settings_.forRefresh() : settings_, previous);
    const MapPointer<Crs> map = level.A->getRowMap();
    const auto M = assembled<Crs>(built.inverse.M, map, map, level.A->getGraph()->getImporter());
    return {M, {M}, built.statistics, built.reusable, built.costs, {}, built.isInDoubt};
  }

  const Settings& settings() const { return settings_; }

 private:
  Settings settings_;
};

}  // namespace Ifpack2RSAI
