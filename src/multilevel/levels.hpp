#pragma once

// Building one level after another. All functions are collective.

#include "multilevel/direct_inverse.hpp"
#include "multilevel/hierarchy.hpp"
#include "multilevel/transfers.hpp"
#include "sparse/phase.hpp"
#include "sparse/spent.hpp"

namespace Ifpack2RSAI {

/// A level while the hierarchy may still change.
template <class Scalar>
struct Draft {
  Level<Scalar> level;
  DistributedRows<Scalar> A;
  std::optional<Coarsening<Scalar>> coarsening;
};

template <class Scalar>
using Drafts = std::vector<Draft<Scalar>>;

template <class Scalar>
std::vector<Level<Scalar>> levelsOf(const Drafts<Scalar>& drafts) {
  std::vector<Level<Scalar>> levels;
  for (const Draft<Scalar>& draft : drafts) levels.push_back(draft.level);
  return levels;
}

/// For new values on the last pattern.
inline Settings refreshing(Settings settings) {
  settings.initialPattern = InitialPattern::previous;
  settings.column.lmax = 0;
  return settings;
}

/// A square matrix with its columns, and both in global order. It takes the rows over.
template <class Scalar>
DistributedMatrix<Scalar> withColumns(DistributedRows<Scalar> A) {
  forEach("sortRows", A.rows.count(),
          [&](Index i) { sortLine(A.rows, i, [&](Index j) { return A.columns.globalOf(j); }); });
  Numbering rows = A.columns.fresh();
  const Lines<Scalar> columns = transposed(A.rows, rows, A.columns, EntryOrder::global);
  return {{std::move(rows), A.rows}, {std::move(A.columns), columns}};
}

template <class Scalar>
DistributedRows<Scalar> rowsOf(const DistributedMatrix<Scalar>& A) {
  return {A.rows.lines, A.columns.numbering};
}

/// A smoother is one matrix, and need not solve the system alone. It leaves A as it is.
template <class Scalar>
Built<Scalar> smootherOf(const DistributedMatrix<Scalar>& A, Settings settings,
                         const Reusable<Scalar>* previous) {
  settings.isJudged = false;
  if (settings.denseLines != DenseLines::keep) settings.denseLines = DenseLines::guard;
  const MatrixSource<Scalar> copy = [&]() -> DistributedMatrix<Scalar> {
    return {{A.rows.numbering, withOwnValues(A.rows.lines)},
            {A.columns.numbering, withOwnValues(A.columns.lines)}};
  };
  return buildInverse(copy, previous != nullptr ? refreshing(settings) : settings, previous);
}

template <class Scalar>
Level<Scalar> levelOf(const Built<Scalar>& built) {
  return {built.inverse.M, built.reusable, {}, built.statistics.n};
}

/// Of the matrix that R A P gave, which has n rows. It stops short of coarsening if `isLast`.
template <class Scalar>
Draft<Scalar> coarseDraft(const DistributedRows<Scalar>& rows, std::int64_t n, bool isLast,
                          const Settings& settings, const LevelSettings& levelSettings,
                          const Level<Scalar>* previous, Spent& spent) {
  Phase phase("Ifpack2RSAI: coarsen", spent.seconds.coarsen);
  if (previous != nullptr ? !previous->reusable : n <= levelSettings.coarseSize) {
    return {{directInverse(rows), {}, {}, n}, rows, {}};
  }
  const DistributedMatrix<Scalar> A = withColumns(rows);
  std::optional<Coarsening<Scalar>> coarsening;
  if (!isLast && previous == nullptr) {
    const Nodes<Scalar> nodes(A);
    coarsening = coarseningOf(nodes, constantVectors(nodes));
  }
  phase.end();
  const Built<Scalar> built = smootherOf(A, settings, previous ? &*previous->reusable : nullptr);
  spent += spentOf(built.statistics);
  return {levelOf(built), tidied(rowsOf(A)), coarsening};
}

enum class Interpolation { smoothed, plain };

/// Replaces the levels below the last draft by new ones, for as long as they shrink.
template <class Scalar>
void descend(Drafts<Scalar>& drafts, Interpolation interpolation, const Settings& settings,
             const LevelSettings& levelSettings, Spent& spent) {
  drafts.back().level.transfers.reset();
  while (drafts.back().coarsening && drafts.back().coarsening->shrinks(drafts.back().level.rows)) {
    Phase phase("Ifpack2RSAI: coarsen", spent.seconds.coarsen);
    Draft<Scalar>& fine = drafts.back();
    const Coarsening<Scalar>& coarsening = *fine.coarsening;
    const DistributedRows<Scalar> P = interpolation == Interpolation::smoothed
                                          ? smoothedInterpolation(fine.A, fine.level.M, coarsening)
                                          : coarsening.P0;
    fine.level.transfers = {fine.A, coarsening.R, P};
    const DistributedRows<Scalar> coarse = coarseMatrix(coarsening.R, fine.A, P);
    phase.end();
    const bool isLast = static_cast<int>(drafts.size()) + 1 == levelSettings.maxLevels;
    drafts.push_back(coarseDraft<Scalar>(coarse, coarsening.coarseRows, isLast, settings,
                                         levelSettings, nullptr, spent));
  }
}

}  // namespace Ifpack2RSAI
