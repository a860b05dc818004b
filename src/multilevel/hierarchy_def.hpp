#pragma once

// All functions are collective.

#include "multilevel/first_level.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
Statistics::Level sizeOfLevel(const Level<Scalar>& level, Offset ownEntriesOfA) {
  const auto entries = [](const DistributedRows<Scalar>& X) {
    return static_cast<std::int64_t>(X.rows.entries());
  };
  Statistics::Level size{level.rows, static_cast<std::int64_t>(ownEntriesOfA), entries(level.M)};
  if (level.transfers) {
    size.nnzP = entries(level.transfers->P);
    size.nnzR = entries(level.transfers->R);
  }
  size.ranks = level.M.rows.count() > 0 ? 1 : 0;
  size.isDirect = !level.reusable;
  level.M.columns.team().reduce(
      Totals().sum(size.nnzA).sum(size.nnzM).sum(size.nnzP).sum(size.nnzR).sum(size.ranks));
  return size;
}

template <class Scalar>
Hierarchy<Scalar> hierarchyOf(const Drafts<Scalar>& drafts, bool isElliptic,
                              const Statistics& ofFirstM) {
  Hierarchy<Scalar> hierarchy{levelsOf(drafts), {}, isElliptic, ofFirstM};
  for (const Draft<Scalar>& draft : drafts) {
    hierarchy.statistics.levels.push_back(sizeOfLevel(draft.level, draft.A.rows.entries()));
  }
  return hierarchy;
}

/// RSAI, with its rescue.
template <class Scalar>
Hierarchy<Scalar> oneLevel(const MatrixSource<Scalar>& source, const Settings& settings,
                           const Reusable<Scalar>* previous, Spent& spent) {
  const Built<Scalar> built =
      buildInverse(source, previous != nullptr ? refreshing(settings) : settings, previous);
  spent += spentOf(built.statistics);
  Hierarchy<Scalar> hierarchy{{levelOf(built)}, built.inverse.split, false, built.statistics};
  hierarchy.statistics.levels = {sizeOfLevel(hierarchy.levels[0], 0)};
  hierarchy.statistics.levels[0].nnzA = built.statistics.nnzA;
  return hierarchy;
}

template <class Scalar>
DistributedMatrix<Scalar> timedRead(const MatrixSource<Scalar>& source, Spent& spent) {
  const Phase phase("Ifpack2RSAI: read A", spent.seconds.read);
  return source();
}

/// Nothing where the matrix is left to RSAI.
template <class Scalar>
std::optional<Hierarchy<Scalar>> fromScratch(const MatrixSource<Scalar>& source,
                                             const Settings& settings,
                                             const LevelSettings& levelSettings,
                                             std::vector<std::string>& fallbacks, Spent& spent) {
  if (levelSettings.maxLevels == 1) return std::nullopt;
  const FirstLevel<Scalar> first = firstLevelOf(timedRead(source, spent), settings, levelSettings);
  spent += first.spent;
  if (!first.reasonForOneLevel.empty()) {
    fallbacks.push_back(fallback("One level", first.reasonForOneLevel));
  }
  if (!first.draft) return std::nullopt;
  const Chosen<Scalar> chosen =
      chooseLevels(*first.draft, first.alone,
                   localSettings(settings, levelSettings, first.isElliptic), levelSettings);
  spent += chosen.spent;
  fallbacks.insert(fallbacks.end(), chosen.fallbacks.begin(), chosen.fallbacks.end());
  if (chosen.drafts.size() == 1 && !first.servesAlone) return std::nullopt;
  if (chosen.drafts.size() > 1 && first.isElliptic && first.isInDoubt &&
      !LevelJudge<Scalar>(chosen.drafts, spent).getsToTheEnd()) {
    fallbacks.push_back(fallback("One level", "the cycle stalled in a trial solve"));
    return std::nullopt;
  }
  return hierarchyOf(chosen.drafts, first.isElliptic, first.statistics);
}

/// The transfers stay as they are. Each A is formed anew, and each M on its pattern. Nothing if the
/// cycle then fails its check.
template <class Scalar>
std::optional<Hierarchy<Scalar>> refreshed(const MatrixSource<Scalar>& source,
                                           const Settings& settings,
                                           const LevelSettings& levelSettings,
                                           const Hierarchy<Scalar>& previous, Spent& spent) {
  const std::vector<Level<Scalar>>& before = previous.levels;
  const Settings smoother = smootherSettings(settings, levelSettings, previous.isElliptic);
  Drafts<Scalar> drafts;
  Statistics ofFirstM;
  {
    const DistributedMatrix<Scalar> A = timedRead(source, spent);
    const Built<Scalar> built = smootherOf(A, smoother, &*before[0].reusable);
    ofFirstM = built.statistics;
    spent += spentOf(ofFirstM);
    drafts = {{levelOf(built), tidied(rowsOf(A)), {}}};
  }
  for (std::size_t l = 1; l < before.size(); ++l) {
    Phase phase("Ifpack2RSAI: coarsen", spent.seconds.coarsen);
    Draft<Scalar>& fine = drafts.back();
    const auto& kept = *before[l - 1].transfers;
    fine.level.transfers = {fine.A, kept.R, kept.P};
    const DistributedRows<Scalar> coarse = coarseMatrix(kept.R, fine.A, kept.P);
    phase.end();
    drafts.push_back(
        coarseDraft(coarse, before[l].rows, true, smoother, levelSettings, &before[l], spent));
  }
  const LevelJudge<Scalar> judge(drafts, spent);
  const bool helps = previous.isElliptic ? judge.converges(0) : judge.beats(0, judge.alone(0));
  if (!helps) return std::nullopt;
  return hierarchyOf(drafts, previous.isElliptic, ofFirstM);
}

template <class Scalar>
Hierarchy<Scalar> buildHierarchy(const MatrixSource<Scalar>& source, const Settings& settings,
                                 const LevelSettings& levelSettings,
                                 const Hierarchy<Scalar>* previous) {
  Spent spent;
  std::vector<std::string> fallbacks;
  std::optional<Hierarchy<Scalar>> hierarchy;
  if (previous != nullptr && previous->levels[0].reusable) {
    hierarchy = previous->levels.size() == 1
                    ? oneLevel(source, settings, &*previous->levels[0].reusable, spent)
                    : refreshed(source, settings, levelSettings, *previous, spent);
    fallbacks = previous->statistics.fallbacks;
    if (!hierarchy)
      fallbacks = {fallback("New levels", "those that were kept do not suit this matrix")};
  }
  if (!hierarchy) hierarchy = fromScratch(source, settings, levelSettings, fallbacks, spent);
  if (!hierarchy) hierarchy = oneLevel<Scalar>(source, settings, nullptr, spent);
  setCosts(hierarchy->statistics, spent);
  hierarchy->statistics.fallbacks = fallbacks;
  return std::move(*hierarchy);
}

}  // namespace Ifpack2RSAI
