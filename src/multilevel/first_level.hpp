#pragma once

#include "multilevel/level_choice.hpp"

namespace Ifpack2RSAI {

/// Below this, one level is the quicker for a system that is not elliptic, even where levels would
/// cut its iterations to a fifth: the trials that they need there cost more than they save.
inline constexpr std::int64_t fewestRowsForTrials = 20000;

/// Where the coarse levels take the smooth part of the error, a rougher M gives the least work.
inline Settings smootherSettings(Settings settings, const LevelSettings& levels, bool isElliptic) {
  if (isElliptic && !levels.epsilonIsGiven) settings.column.epsilon = 0.45;
  return settings;
}

/// For an M that will not have to serve alone. Given the loops, a column in an island that conducts
/// well takes up the island's slow mode, and its large entries spoil P. That mode also rests on the
/// small entries of A.
inline Settings localSettings(Settings settings, const LevelSettings& levels, bool isElliptic) {
  if (!isElliptic) return settings;
  settings.column.lmax = std::min(settings.column.lmax, 2);
  settings.isWary = true;
  return smootherSettings(settings, levels, true);
}

template <class Scalar>
struct FirstLevel {
  std::optional<Draft<Scalar>> draft;  ///< None where the matrix is left to RSAI.
  Statistics statistics;               ///< Of its M.
  bool isElliptic = false;
  bool isInDoubt = false;
  /// Whether the M of the draft would pass as RSAI's without a trial, or has passed one.
  bool servesAlone = false;
  std::optional<TrialResult> alone;  ///< The trial of that M, where A is not elliptic.
  std::string reasonForOneLevel;
  Spent spent;
};

/// Finds out what kind of matrix A is, builds its M, and aggregates it if coarse levels may pay.
/// Collective. The rows of A become those of the draft.
template <class Scalar>
FirstLevel<Scalar> firstLevelOf(DistributedMatrix<Scalar> A, const Settings& settings,
                                const LevelSettings& levelSettings) {
  FirstLevel<Scalar> first;
  if (&A.rows.numbering.ownership() != &A.columns.numbering.ownership()) {
    first.reasonForOneLevel = "the domain and range maps of A differ";
    return first;
  }
  double seconds = 0;
  Phase looking("Ifpack2RSAI: coarsen", seconds);
  const Nodes<Scalar> nodes(A);
  const SmoothVectorSearch<Scalar> search(nodes);
  const std::int64_t n = nodes.survey.n;
  const bool isSmall = n <= levelSettings.coarseSize;
  first.isElliptic = looksElliptic(nodes);
  const bool isGrid = first.isElliptic && !isSmall &&
                      nodes.survey.denseRows + nodes.survey.denseColumns == 0 &&
                      search.showsAGrid();
  looking.end();
  first.spent.seconds.coarsen = seconds;
  if (!isSmall && !first.isElliptic && n < fewestRowsForTrials) {
    first.reasonForOneLevel =
        "A is not like a scalar elliptic problem, and too small for coarse levels to pay on any "
        "other";
    return first;
  }

  const Settings ofM =
      isGrid ? localSettings(settings, levelSettings, true)
             : smootherSettings(settings, levelSettings, first.isElliptic && !isSmall);
  const Built<Scalar> built = smootherOf<Scalar>(A, ofM, nullptr);
  first.spent += spentOf(built.statistics);
  first.statistics = built.statistics;
  first.isInDoubt = built.isInDoubt;
  first.servesAlone = !first.isElliptic && !built.isInDoubt;
  Drafts<Scalar> drafts = {{levelOf(built), rowsOf(A), {}}};
  const LevelJudge<Scalar> judge(drafts, first.spent);
  bool isQuick = false;
  if (isSmall) {
    drafts[0].level = {directInverse(rowsOf(A)), {}, {}, n};
  } else if (!first.isElliptic) {
    first.alone = judge.alone(0);
    isQuick = first.alone->passed;
  } else if (!isGrid) {
    // It may be no grid at all. If it is, that shows within a few iterations.
    isQuick = judge.alone(0, {telling(n), raceLength, 4, 0.05}).passed;
  }

  if (isSmall || isQuick) {
    first.servesAlone = true;
    if (isQuick)
      first.reasonForOneLevel = "M alone converges so quickly that coarse levels would not pay";
  } else {
    const Phase phase("Ifpack2RSAI: coarsen", first.spent.seconds.coarsen);
    drafts[0].coarsening =
        coarseningOf(nodes, first.isElliptic ? search.find() : constantVectors(nodes));
    if (!drafts[0].coarsening->shrinks(n)) {
      first.reasonForOneLevel = "too few rows are coupled strongly enough to join";
    }
  }
  drafts[0].A = tidied(rowsOf(A));
  first.draft = std::move(drafts[0]);
  return first;
}

}  // namespace Ifpack2RSAI
