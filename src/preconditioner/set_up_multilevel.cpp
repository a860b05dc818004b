#include "multilevel/trials/fallbacks.hpp"
#include "preconditioner/multilevel_result.hpp"
#include "preconditioner/read_hints.hpp"
#include "tpetra/types.hpp"

namespace Ifpack2RSAI {
namespace {

/// Chooses the method for a matrix, builds its levels, and falls back where they fail. Each step
/// returns the result, or nothing to leave the matrix to the next.
template <class Crs>
class MultilevelSetUp {
 public:
  using Scalar = ScalarOf<Crs>;
  using Result = std::optional<Computed<Crs>>;

  explicit MultilevelSetUp(const Problem<Crs>& problem)
      : problem_(problem),
        settings_(problem.parameters.inverse),
        levels_(problem.parameters.levels) {}

  Computed<Crs> run() && {
    Computed<Crs> result = best();
    if (links_) result.links = *links_;
    result.kept.seemedDefinite = seemsDefinite_;
    result.costs = costs_;
    result.statistics.fallbacks = fallbacks_;
    return result;
  }

 private:
  Computed<Crs> best() {
    const bool mustBeSymmetric = levels_.symmetric == Switch::on;
    if (levels_.maxLevels == 1 && !mustBeSymmetric) return rsai(problem_.kept.inverse.has_value());
    if (!problem_.maps.areOne()) {
      settleForOneLevel("the domain and range maps of A differ");
      return mustBeSymmetric ? oneLevel(setUpFactored(problem_))
                             : rsai(problem_.kept.inverse.has_value());
    }
    Phase reading("Ifpack2RSAI: read A", costs_.seconds.read);
    hints_ = HintReader<Crs>(problem_.A, problem_.maps.range()).read(problem_.parameters.userData);
    std::optional<SquareMatrix<Scalar>> A =
        maybeHermitianMatrixOf(problem_.maps.readRows(problem_.A));
    links_ = linksOf(A->rows, A->columns);
    HermitianForm<Scalar> form = hermitianFormOf(*A);
    reading.end();

    if (mustBeSymmetric && form.defect) form.defect->refuse(whoMustBeSymmetric);
    seemsDefinite_ = !form.defect && wantsSymmetry();
    if (!problem_.kept.levels.empty()) {
      const bool isDefinite = seemsDefinite_ && problem_.kept.kind == Kind::definite;
      if (Result result = fromKeptLevels(isDefinite ? *form.A : *A, form.sign)) return *result;
    }
    if (seemsDefinite_) {
      A.reset();
      if (Result result = symmetricCycle(std::move(*form.A), form.sign)) return *result;
      form.A.reset();
      return generalCycle(maybeHermitianMatrixOf(problem_.maps.readRows(problem_.A)),
                          Symmetry::indefinite);
    }
    form.A.reset();
    return generalCycle(*std::exchange(A, std::nullopt), Symmetry::none);
  }

  bool wantsSymmetry() {
    if (levels_.symmetric != Switch::automatic) return levels_.symmetric == Switch::on;
    const std::string key = keyThatGLacks(problem_.parameters);
    if (!key.empty())
      fallbacks_.push_back(
          fallback("No symmetric cycle", "its smoother does not take \"" + key + '"'));
    return key.empty();
  }

  // Sets method_ and structure_.
  Level<Crs> finestLevel(SquareMatrix<Scalar> A, Symmetry symmetry, double sign = 1) {
    const Phase phase("Ifpack2RSAI: coarsen", costs_.seconds.coarsen);
    const Structure<Scalar> found = StructureSearch<Scalar>(A, hints_, symmetry).structure();
    method_ = {found.kind, settings_, levels_, A.nnz, sign};
    structure_ = found.report;
    structure_.symmetric = symmetry == Symmetry::definite;
    signs_ = found.signs;
    return levelOf<Crs>(std::move(A), problem_.maps.range(), found.unknowns, structure_.symmetric);
  }

  // The smoother has balanced A, which tells how the user scaled it.
  Stages<Crs> levelsFrom(Level<Crs> finest, const LevelInverse<Crs>& smoother) {
    if (signs_.mayBeScaled) {
      const Phase phase("Ifpack2RSAI: coarsen", costs_.seconds.coarsen);
      Scales scales = smoother.reusable->scales;
      if (smoother.reusable->side == Side::left) std::swap(scales.row, scales.column);
      finest.unknowns =
          withSmoothVectors(finest.unknowns, finest.lines, scales, finest.isHermitian);
    }
    return counted(buildLevels<Crs>({}, std::move(finest), method_.parts<Crs>(), smoother)).stages;
  }

  // A definite matrix needs no trial: the cycle is then definite too, and CG cannot fail with it.
  Result symmetricCycle(SquareMatrix<Scalar> A, double sign) {
    Level<Crs> finest = finestLevel(std::move(A), Symmetry::definite, sign);
    const LevelInverse<Crs> G = counted(method_.parts<Crs>().smoother->build(finest, nullptr));
    ofFinestM_ = G.statistics;
    const Stages<Crs> stages =
        G.defect ? Stages<Crs>{{finest.A, {}, G, {}}} : levelsFrom(std::move(finest), G);
    if (std::optional<Defect> defect = stages.back().inverse.defect) {
      defect->row = finestRowOf(stages, defect->row);
      if (levels_.symmetric == Switch::on) defect->refuse(whoMustBeSymmetric);
      fallbacks_.push_back(fallback("No symmetric cycle", defect->text()));
      return std::nullopt;
    }
    if (stages.size() == 1 && !stages.front().inverse.isDirect() && levels_.maxLevels > 1)
      settleForOneLevel(tooFewJoin);
    return finished(stages);
  }

  Computed<Crs> generalCycle(SquareMatrix<Scalar> A, Symmetry symmetry) {
    const Level<Crs> finest = finestLevel(std::move(A), symmetry);

    Result result = fromKeptInverse(finest);
    if (result) return *result;
    result = method_.kind == Kind::other && hasTrials() && !isSmall(finest) && !signs_.hasNodes
                 ? rsaiAndThenLevels(finest)
                 : levels(finest);
    if (!result) result = rsaiOrDirect(finest);
    if (levels_.reuse == Reuse::pattern && result->kept.inverse) {
      result->kept.matrix = detached(*finest.A);
      result->kept.uselessColumns = uselessColumnsOf(result->statistics);
    }
    return *result;
  }

  // The numeric half of the set-up that made the kept levels. The structure of A is not sought
  // again.
  Result fromKeptLevels(const SquareMatrix<Scalar>& A, double sign) {
    const Kept<Crs>& kept = problem_.kept;
    method_ = {kept.kind, settings_, levels_, A.nnz, sign};
    structure_ = kept.structure;
    Phase reading("Ifpack2RSAI: read A", costs_.seconds.read);
    const Level<Crs> finest =
        levelOf<Crs>(A, problem_.maps.range(), {}, kept.kind == Kind::definite);
    const bool suits = kept.seemedDefinite == seemsDefinite_ && structure_.given == hints_.names();
    reading.end();
    const Refreshed<Crs> result =
        suits ? refreshed(finest, kept.levels, method_.parts<Crs>()) : Refreshed<Crs>();
    const Stages<Crs>& stages = result.hierarchy.stages;
    costs_ += result.hierarchy.costs;

    const bool isAllKept = result.keptLevels == kept.levels.size();
    const bool needsTrial = hasTrials() && !finest.isHermitian &&
                            !(isAllKept && stages.size() == result.keptLevels + 1);
    if (stages.empty() || stages.back().inverse.defect ||
        (needsTrial && !counted(cycleHelps(stages, 0, judge())).result.passed)) {
      fallbacks_.push_back(fallback("New levels", noLongerSuit));
      return std::nullopt;
    }
    if (!isAllKept)
      fallbacks_.push_back(fallback(
          "New levels from level " + std::to_string(result.keptLevels) + " down", noLongerSuit));
    ofFinestM_ = stages.front().inverse.statistics;
    return finished(stages, result.keptLevels);
  }

  // One level stays for as long as its reason does: M alone is quick, or A is much as it was.
  Result fromKeptInverse(const Level<Crs>& finest) {
    const Kept<Crs>& kept = problem_.kept;
    if (!kept.inverse || kept.kind != method_.kind || !hasTrials()) return std::nullopt;
    if (kept.matrix && !isMuchAsBefore(finest, *kept.matrix)) return std::nullopt;
    Computed<Crs> result = rsai(true);
    if (!patternServes(result.statistics, kept.uselessColumns)) return std::nullopt;
    if (method_.kind == Kind::transport && !isQuickAlone(finest, smootherOf(result)))
      return std::nullopt;
    settleForOneLevel("A is much as it was when levels last did not pay");
    result.kept.matrix = kept.matrix ? kept.matrix : detached(*finest.A);
    result.kept.uselessColumns = kept.uselessColumns;
    return result;
  }

  // Levels seldom help such a matrix, so RSAI comes first, and stays if its M is in doubt.
  Result rsaiAndThenLevels(const Level<Crs>& finest) {
    const Computed<Crs> alone = rsaiOrDirect(finest);
    if (!alone.kept.inverse) return alone;
    if (alone.isInDoubt) {
      settleForOneLevel("A is far from diagonally dominant, and its M is in doubt as a smoother");
      return alone;
    }
    const Result result = levels(finest, smootherOf(alone));
    return result && result->statistics.levels.size() > 1 ? result : alone;
  }

  Result levels(const Level<Crs>& finest, std::optional<LevelInverse<Crs>> M = std::nullopt) {
    const bool races = hasTrials() && !signs_.isGrid && !isSmall(finest);
    if (!M) M = counted(RsaiSmoother<Crs>(method_.ofSmoother(!races)).build(finest, nullptr));
    ofFinestM_ = M->statistics;
    if (races && isQuickAlone(finest, *M)) {
      settleForOneLevel("M alone converges so quickly that coarse levels would not pay");
      return finished({{finest.A, {}, *M, {}}});
    }
    Stages<Crs> stages = levelsFrom(finest, *M);
    if (isSmall(finest)) return finished(stages);
    if (stages.size() == 1) settleForOneLevel(tooFewJoin);
    if (hasTrials()) {
      const WorkingLevels<Crs> best = counted(
          workingLevelsOf(stages, method_.parts<Crs>(Prolongator::plain), judge(M->isInDoubt)));
      fallbacks_.insert(fallbacks_.end(), best.fallbacks.begin(), best.fallbacks.end());
      stages = best.stages;
    }
    return stages.size() > 1 ? Result(finished(stages)) : std::nullopt;
  }

  bool isQuickAlone(const Level<Crs>& finest, const LevelInverse<Crs>& M) {
    return counted(
               smootherAloneSuffices<Crs>({finest.A, {}, M, {}}, method_.kind == Kind::transport))
        .result.passed;
  }

  // Where M is in doubt, its trials and refinement cost far more than small factors do.
  Computed<Crs> rsaiOrDirect(const Level<Crs>& finest) {
    std::optional<LevelInverse<Crs>> direct;
    const auto takesOver = [&] {
      const Phase phase("Ifpack2RSAI: coarsen", costs_.seconds.coarsen);
      if (levels_.mayBeDirect())
        direct =
            LuSolver<Crs>(0, coarse::lastResort, std::max(finest.lines.nnz, coarse::fewestEntries))
                .build(finest);
      return direct.has_value();
    };
    // Waves that the levels could not carry leave no mark on the columns, but stall M too.
    if (!(method_.kind == Kind::indefinite && signs_.isGrid && takesOver())) {
      Computed<Crs> alone = rsai(false, takesOver);
      if (!direct) return alone;
      ofFinestM_ = alone.statistics;
      ofFinestM_.levels.clear();
      ofFinestM_.cycle = {};
    }
    fallbacks_.push_back(fallback(
        "Sparse direct solver", "M is in doubt, and KLU2's factors of the whole matrix are small"));
    return finished({{finest.A, {}, *direct, {}}});
  }

  Computed<Crs> rsai(bool isRefresh, const std::function<bool()>& takesOver = {}) {
    const Kept<Crs> nothing;
    const Problem<Crs> own{problem_.A, problem_.maps, problem_.parameters,
                           isRefresh ? problem_.kept : nothing, problem_.import};
    return oneLevel(setUpInverse(own, isRefresh ? settings_.forRefresh() : settings_, takesOver));
  }

  Computed<Crs> oneLevel(Computed<Crs> result) {
    return asOneLevel(counted(std::move(result)), method_.kind, structure_);
  }

  Computed<Crs> finished(const Stages<Crs>& stages, std::size_t keptLevels = 0) {
    ofFinestM_.structure = structure_;
    const auto before = problem_.kept.levels.begin();
    return resultOf<Crs>(stages, method_, ofFinestM_,
                         {before, before + static_cast<std::ptrdiff_t>(keptLevels)});
  }

  Judge judge(bool isInDoubt = false) const { return {method_.kind == Kind::transport, isInDoubt}; }
  bool hasTrials() const { return levels_.trials == Trials::on; }
  bool isSmall(const Level<Crs>& level) const { return level.lines.n <= levels_.coarseSize; }
  void settleForOneLevel(const std::string& why) {
    fallbacks_.push_back(fallback("One level", why));
  }

  template <class Step>
  Step counted(Step&& step) {
    costs_ += step.costs;
    return std::forward<Step>(step);
  }

  static constexpr const char* whoMustBeSymmetric =
      "Ifpack2::MLRSAI with \"mlrsai: symmetric\" = \"on\"";
  static constexpr const char* noLongerSuit = "those that were kept do not suit this matrix";
  static constexpr const char* tooFewJoin = "too few rows are coupled strongly enough to join";

  const Problem<Crs>& problem_;
  const Settings& settings_;
  const LevelSettings& levels_;
  Hints<Scalar> hints_;
  std::optional<Array<Link>> links_;
  bool seemsDefinite_ = false;
  Multigrid method_{Kind::other, settings_, levels_};
  Statistics::Structure structure_;
  Signs signs_;

  Statistics ofFinestM_;
  std::vector<std::string> fallbacks_;
  Costs costs_;
};

}  // namespace

template <class Crs>
Computed<Crs> setUpMultilevel(const Problem<Crs>& problem) {
  return MultilevelSetUp<Crs>(problem).run();
}

#define INSTANTIATE(...)                                             \
  template Computed<Tpetra::CrsMatrix<__VA_ARGS__>> setUpMultilevel( \
      const Problem<Tpetra::CrsMatrix<__VA_ARGS__>>&);
IFPACK2RSAI_FOR_EACH_TPETRA_TYPE
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
