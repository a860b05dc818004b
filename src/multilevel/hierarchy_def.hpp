#pragma once

#include "multilevel/level_trial.hpp"
#include "multilevel/levels.hpp"

namespace Ifpack2RSAI {

/// The decisions of one set-up of MLRSAI: how many levels it gets, and of what kind. It collects
/// their reasons and costs. All members are collective.
template <class Scalar>
class HierarchyBuild {
 public:
  HierarchyBuild(const MatrixSource<Scalar>& source, const Settings& settings,
                 const LevelSettings& levelSettings)
      : source_(source), settings_(settings), levelSettings_(levelSettings) {}

  Hierarchy<Scalar> fromScratch() {
    if (levelSettings_.maxLevels == 1) return oneLevel(nullptr);
    std::optional<Top> top = firstLevel();
    if (!top) return oneLevel(nullptr);
    Drafts& drafts = top->drafts;
    if (drafts.front().coarsening && !keepsUsefulLevels(*top))
      drafts.erase(drafts.begin() + 1, drafts.end());
    if (drafts.size() > 1 || !drafts.front().level.reusable) return finished(*top);
    drafts.front().level.transfers.reset();
    if (servesAlone(*top)) return finished(*top);
    top.reset();
    return oneLevel(nullptr);
  }

  /// The transfers stay as they are. Each A is formed anew, and each M on its pattern.
  Hierarchy<Scalar> refreshed(const Hierarchy<Scalar>& previous) {
    const std::vector<Level<Scalar>>& before = previous.levels;
    if (!before.front().reusable) return fromScratch();
    fallbacks_ = previous.statistics.fallbacks;
    if (before.size() == 1) return oneLevel(&*before.front().reusable);
    if (std::optional<Hierarchy<Scalar>> hierarchy = refreshedIfSound(previous)) return *hierarchy;
    fallbacks_ = {"The levels were built anew: those of the last set-up do not suit this matrix."};
    return fromScratch();
  }

 private:
  using Drafts = std::vector<Draft<Scalar>>;

  struct Top {
    Drafts drafts;
    Statistics statistics;
    bool isElliptic = false;
    bool isInDoubt = false;
    bool isRsai = false;  ///< Whether RSAI would begin with the same M.
    std::optional<TrialResult> alone;
  };

  /// A cycle costs about as much as this many iterations with M alone.
  static constexpr int costOfCycle = 3;
  /// The length of a race between the two, in cycles.
  static constexpr int raceLength = 12;
  static constexpr int mostCycles = 100;

  DistributedMatrix<Scalar> read() {
    const Phase phase("Ifpack2RSAI: read A", spent_.seconds.read);
    return source_();
  }

  Settings smootherSettings(bool isElliptic) const {
    Settings settings = settings_;
    if (isElliptic && !levelSettings_.epsilonIsGiven) settings.column.epsilon = KNOB(EPS, 0.45);
    return settings;
  }

  void fallBack(const std::string& what, const std::string& why) {
    fallbacks_.push_back(what + ": " + why + ".");
  }

  std::optional<Top> firstLevel() {
    const DistributedMatrix<Scalar> A = read();
    if (&A.rows.numbering.ownership() != &A.columns.numbering.ownership()) {
      fallBack("One level", "the domain and range maps of A differ");
      return std::nullopt;
    }
    Phase phase("Ifpack2RSAI: coarsen", spent_.seconds.coarsen);
    const Nodes<Scalar> nodes(A);
    const Survey& survey = nodes.survey;
    Top top;
    top.isElliptic = looksElliptic(nodes);
    std::optional<Coarsening<Scalar>> coarsening;
    const auto coarsen = [&] {
      const SmoothVectors smooth =
          top.isElliptic ? SmoothVectorSearch<Scalar>(nodes).find() : constantVectors(nodes);
      coarsening = coarseningOf(nodes, smooth);
      if (coarsening->shrinks(survey.n)) return;
      fallBack("One level", coarsening->coarseRows == 0
                                ? "every diagonal entry dominates its row"
                                : "too few rows are coupled strongly enough to join");
      coarsening.reset();
    };
    const bool isSmall = survey.n <= levelSettings_.coarseSize;
    if (top.isElliptic && !isSmall) coarsen();
    phase.end();

    const Settings settings = smootherSettings(coarsening.has_value());
    const Built<Scalar> built = smootherOf<Scalar>(A, settings, nullptr);
    spent_ += spentOf(built.statistics);
    top.statistics = built.statistics;
    top.isInDoubt = built.isInDoubt;
    const bool wouldSplit =
        settings_.denseLines == DenseLines::split ||
        std::max(survey.longestRow, survey.longestColumn) > survey.lengths().full;
    top.isRsai = !wouldSplit && settings.column.epsilon == settings_.column.epsilon;
    top.drafts = {{levelOf(built), rowsOf(A), {}}};
    if (isSmall) {
      top.drafts.front().level = {directInverse(rowsOf(A)), {}, {}, survey.n};
    } else if (!top.isElliptic && !isQuickAlone(top)) {
      const Phase again("Ifpack2RSAI: coarsen", spent_.seconds.coarsen);
      coarsen();
    }
    top.drafts.front().A = tidied(rowsOf(A));
    top.drafts.front().coarsening = coarsening;
    return top;
  }

  TrialResult trial(const Drafts& drafts, std::size_t first, std::size_t end,
                    const TrialGoal& goal) {
    const Phase phase("Ifpack2RSAI: trial solves", spent_.seconds.trial);
    const TrialResult result = levelTrial(levelsOf(drafts), first, end, drafts[first].A, goal);
    if (KNOB(DBG, 0))
      printf("trial %zu..%zu its %d res %g pass %d\n", first, end, result.iterations,
             result.residual, result.passed);
    if (first == 0) spent_.trialIterations += result.iterations;
    return result;
  }

  TrialResult aloneAt(const Drafts& drafts, std::size_t l) {
    return trial(drafts, l, l + 1, {telling(drafts[l].level.rows), costOfCycle * raceLength});
  }

  bool isQuickAlone(Top& top) {
    if (!top.alone) top.alone = aloneAt(top.drafts, 0);
    if (!top.alone->passed) return false;
    fallBack("One level", "M alone converges so quickly that coarse levels would not pay");
    return true;
  }

  // Whether the cycle from level l keeps ahead of M alone, at equal work, and gets to the end.
  bool wins(const Drafts& drafts, std::size_t l, const TrialResult& alone) {
    const int cycles = alone.passed ? alone.iterations : mostCycles;
    return trial(drafts, l, drafts.size(),
                 {telling(drafts[l].level.rows), cycles, raceLength, alone.residual})
        .passed;
  }

  // Where A is elliptic, it is enough that no level does harm, and that shows at once.
  bool isHarmless(const Drafts& drafts) {
    return trial(drafts, 0, drafts.size(), {KNOB(HARM, 0.1), 2}).passed;
  }

  // Builds the coarse levels. While they do not help, the lowest that is at fault gets plain
  // interpolation, or if it had that, becomes the last.
  bool keepsUsefulLevels(Top& top) {
    Drafts& drafts = top.drafts;
    const Settings settings = smootherSettings(top.isElliptic);
    descend(drafts, Interpolation::smoothed, settings, levelSettings_, spent_);
    if (top.isElliptic && (isHarmless(drafts) || isQuickAlone(top))) return !top.alone;
    for (std::size_t plainFrom = drafts.size(); !wins(drafts, 0, *top.alone);) {
      std::size_t l = drafts.size() - 2;
      while (l > 0 && wins(drafts, l, aloneAt(drafts, l))) --l;
      const std::string why =
          "the cycle from level " + std::to_string(l) + " did no better than its M alone";
      drafts.erase(drafts.begin() + static_cast<std::ptrdiff_t>(l) + 1, drafts.end());
      if (l < plainFrom) {
        fallBack("Plain interpolation from level " + std::to_string(l) + " down", why);
        descend(drafts, Interpolation::plain, settings, levelSettings_, spent_);
        plainFrom = l;
        continue;
      }
      fallBack(l == 0 ? "One level" : std::to_string(l + 1) + " levels", why);
      if (l == 0) return false;
      drafts.back().level.transfers.reset();
      drafts.back().coarsening.reset();
    }
    return true;
  }

  bool servesAlone(const Top& top) {
    if (!top.isRsai) return false;
    if (!top.isInDoubt || !settings_.rescues() || (top.alone && top.alone->passed)) return true;
    return trial(top.drafts, 0, 1, trialGoal(top.statistics.n, false)).passed;
  }

  std::optional<Hierarchy<Scalar>> refreshedIfSound(const Hierarchy<Scalar>& previous) {
    const std::vector<Level<Scalar>>& before = previous.levels;
    const Settings settings = smootherSettings(previous.isElliptic);
    Top top;
    top.isElliptic = previous.isElliptic;
    {
      const DistributedMatrix<Scalar> A = read();
      const Built<Scalar> built = smootherOf(A, settings, &*before.front().reusable);
      spent_ += spentOf(built.statistics);
      top.statistics = built.statistics;
      top.drafts = {{levelOf(built), tidied(rowsOf(A)), {}}};
    }
    for (std::size_t l = 1; l < before.size(); ++l) {
      Phase phase("Ifpack2RSAI: coarsen", spent_.seconds.coarsen);
      Draft<Scalar>& fine = top.drafts.back();
      const auto& kept = *before[l - 1].transfers;
      fine.level.transfers = {fine.A, kept.R, kept.P};
      const DistributedRows<Scalar> coarse = coarseMatrix(kept.R, fine.A, kept.P);
      phase.end();
      top.drafts.push_back(
          coarseDraft(coarse, before[l].rows, true, settings, levelSettings_, &before[l], spent_));
    }
    const bool isSound =
        (top.isElliptic && isHarmless(top.drafts)) || wins(top.drafts, 0, aloneAt(top.drafts, 0));
    if (!isSound) return std::nullopt;
    return finished(top);
  }

  /// RSAI, with its rescue.
  Hierarchy<Scalar> oneLevel(const Reusable<Scalar>* previous) {
    Settings settings = settings_;
    if (previous != nullptr) {
      settings.initialPattern = InitialPattern::previous;
      settings.column.lmax = 0;
    }
    const Built<Scalar> built = buildInverse(source_, settings, previous);
    spent_ += spentOf(built.statistics);
    Hierarchy<Scalar> hierarchy{
        {levelOf(built)}, built.inverse.split, false, withCosts(built.statistics)};
    const Statistics& s = built.statistics;
    hierarchy.statistics.levels = {sizeOf(hierarchy.levels.front(), 0)};
    hierarchy.statistics.levels.front().nnzA = s.nnzA;
    return hierarchy;
  }

  Hierarchy<Scalar> finished(const Top& top) const {
    Hierarchy<Scalar> hierarchy{
        levelsOf(top.drafts), {}, top.isElliptic, withCosts(top.statistics)};
    for (const Draft<Scalar>& draft : top.drafts) {
      hierarchy.statistics.levels.push_back(sizeOf(draft.level, draft.A.rows.entries()));
    }
    return hierarchy;
  }

  Statistics withCosts(Statistics s) const {
    const auto work = static_cast<std::int64_t>(spent_.work);
    s.seconds = spent_.seconds;
    s.importRounds = spent_.importRounds;
    s.trialIterations = spent_.trialIterations;
    s.bytesFetched = {spent_.bytesFetched, spent_.bytesFetched};
    s.work = {work, work};
    s.fallbacks = fallbacks_;
    return s;
  }

  static Statistics::Level sizeOf(const Level<Scalar>& level, Offset ownEntriesOfA) {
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

  static std::vector<Level<Scalar>> levelsOf(const Drafts& drafts) {
    std::vector<Level<Scalar>> levels;
    for (const Draft<Scalar>& draft : drafts) levels.push_back(draft.level);
    return levels;
  }

  const MatrixSource<Scalar>& source_;
  const Settings& settings_;
  const LevelSettings& levelSettings_;
  std::vector<std::string> fallbacks_;
  Spent spent_;
};

template <class Scalar>
Hierarchy<Scalar> buildHierarchy(const MatrixSource<Scalar>& source, const Settings& settings,
                                 const LevelSettings& levelSettings,
                                 const Hierarchy<Scalar>* previous) {
  HierarchyBuild<Scalar> build(source, settings, levelSettings);
  return previous != nullptr ? build.refreshed(*previous) : build.fromScratch();
}

}  // namespace Ifpack2RSAI
