#pragma once

#include <optional>

#include "inverse/build_inverse.hpp"
#include "multilevel/level.hpp"
#include "prepare/hermitian_form.hpp"
#include "tpetra/woodbury.hpp"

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
  bool hasSpentItsShare = false;  ///< Whether the work that it was allowed ended its rescue.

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

/// How many columns of M have that residual or more. It must be the end of a bin.
inline std::int64_t columnsAbove(double residual, const Statistics& M) {
  return std::accumulate(
      M.residualHistogram.begin() + std::lround(residual * Statistics::histogramBins),
      M.residualHistogram.end(), std::int64_t{0});
}

/// Those that hardly smooth.
inline std::int64_t uselessColumnsOf(const Statistics& M) { return columnsAbove(0.7, M); }

/// A smoother with these rows, which are numbered as those of the level. `scale` balances that from
/// both sides. A refresh gets the lengths of the rows. Collective.
template <class Crs>
LevelInverse<Crs> smootherOf(const Level<Crs>& level, const Lines<ScalarOf<Crs>>& rows,
                             const Array<double>& scale) {
  const MapPointer<Crs> map = level.A->getRowMap();
  const auto M =
      assembled<Crs>(inLocalOrder<ScalarOf<Crs>>({rows, level.lines.numbering}), map, map);
  Statistics s;
  s.n = level.lines.n;
  s.nnzA = level.lines.nnz;
  s.nnzM = static_cast<std::int64_t>(M->getGlobalNumEntries());
  return {M,  {M}, s, Reusable<ScalarOf<Crs>>{{{copyOf(rows.start), {}, {}}, {}}, {scale, scale}},
          {}, {}};
}

/// RSAI of a level. `previous` may be null. Collective.
template <class Crs>
LevelInverse<Crs> rsaiOf(const Level<Crs>& level, const Settings& settings,
                         const Reusable<ScalarOf<Crs>>* previous) {
  using Scalar = ScalarOf<Crs>;
  const SquareMatrix<Scalar>& A = level.lines;
  const MatrixSource<Scalar> copy = [&]() -> DistributedMatrix<Scalar> {
    return {{A.numbering, withOwnValues(A.rows)}, {A.numbering, withOwnValues(A.columns)}, A.halo};
  };
  const Built<Scalar> built = buildInverse(copy, settings, previous);
  const MapPointer<Crs> map = level.A->getRowMap();
  const auto M = assembled<Crs>(built.inverse.M, map, map, level.A->getGraph()->getImporter());
  LevelInverse<Crs> inverse{M,           {M}, built.statistics, built.reusable,
                            built.costs, {},  built.isInDoubt,  built.hasSpentItsShare};
  if (built.inverse.split.rank > 0)
    inverse.M = Teuchos::rcp(new Woodbury<Crs>(M, built.inverse.split));
  return inverse;
}

/// RSAI's M. It need not solve the system alone, so it gets no trial.
template <class Crs>
class RsaiSmoother final : public Smoother<Crs> {
 public:
  explicit RsaiSmoother(const Settings& settings) : settings_(settings) {
    settings_.isJudged = false;
    if (settings.denseLines != DenseLines::keep) settings_.denseLines = DenseLines::guard;
  }

  LevelInverse<Crs> build(const Level<Crs>& level,
                          const Reusable<ScalarOf<Crs>>* previous) const override {
    return rsaiOf(level, previous != nullptr ? settings_.forRefresh() : settings_, previous);
  }

 private:
  Settings settings_;
};

}  // namespace Ifpack2RSAI
