#include "method/choose.hpp"
#include "method/fallbacks.hpp"
#include "method/refresh.hpp"
#include "preconditioner/multilevel_result.hpp"
#include "preconditioner/read_hints.hpp"
#include "tpetra/types.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr const char* noLongerSuit = "those that were kept do not suit this matrix";

bool isDefinite(MethodId method) {
  return method == MethodId::definite || method == MethodId::graph ||
         method == MethodId::adaptive || method == MethodId::edges;
}

/// The setting by which the user insists on a symmetric cycle; or an empty string.
std::string whoInsistsOnSymmetry(const LevelSettings& levels) {
  const std::string with = "Ifpack2::MLRSAI with ";
  if (isDefinite(levels.method))
    return with + "\"mlrsai: method\" = \"" + nameOf(levels.method) + '"';
  return levels.symmetric == Switch::on ? with + "\"mlrsai: symmetric\" = \"on\"" : "";
}

[[noreturn]] void refuse(MethodId method, const std::string& cause) {
  throw Shared<std::invalid_argument>(
      std::string("Ifpack2::MLRSAI::compute: \"mlrsai: method\" is \"") + nameOf(method) +
      "\", but " + cause + '.');
}

void checkMethod(const LevelSettings& levels) {
  const MethodId method = levels.method;
  if (method == MethodId::direct && levels.direct == Direct::off)
    refuse(method, "\"mlrsai: direct\" is \"off\"");
  if (method == MethodId::direct && !hasSparseLU())
    refuse(method, "this Trilinos has no Amesos2 with KLU2");
  if (levels.maxLevels == 1 &&
      (method == MethodId::ties || method == MethodId::penalty || method == MethodId::schur))
    refuse(method, "it cannot do without a second level, and \"mlrsai: max levels\" is 1");
  if (method == MethodId::automatic || method == MethodId::direct) return;
  if (levels.symmetric == (isDefinite(method) ? Switch::off : Switch::on))
    refuse(method, "\"mlrsai: symmetric\" says otherwise");
}

/// What has been spent and said on the way to a result.
struct Record {
  Costs costs;
  std::vector<std::string> fallbacks;
};

template <class Crs>
struct Outcome {
  std::optional<Computed<Crs>> result;
  Record record;
};

/// Where no coarse level can be had, A is not analysed.
template <class Crs>
Computed<Crs> withoutLevels(const Problem<Crs>& problem) {
  const LevelSettings& levels = problem.parameters.levels;
  const Settings& settings = problem.parameters.inverse;
  const std::string why = "the domain and range maps of A differ";
  if (levels.method != MethodId::automatic && levels.method != MethodId::rsai)
    refuse(levels.method, why);
  return asOneLevel(
      levels.symmetric == Switch::on
          ? setUpFactored(problem)
          : setUpInverse(problem, problem.kept.inverse ? settings.forRefresh() : settings),
      levels.maxLevels > 1 ? std::vector{fallback("One level", why)} : std::vector<std::string>());
}

/// The structure of A is not sought again.
template <class Crs>
Outcome<Crs> fromKeptLevels(const Problem<Crs>& problem, const SquareMatrix<ScalarOf<Crs>>& A,
                            double sign, Record record) {
  const Kept<Crs>& kept = problem.kept;
  const Choices choices{problem.parameters.inverse, problem.parameters.levels, kept.kind, A.nnz,
                        sign};
  Phase reading("Ifpack2RSAI: read A", record.costs.seconds.read);
  const Level<Crs> finest = levelOf<Crs>(A, problem.maps.range(), {}, kept.kind == Kind::definite);
  reading.end();
  const auto [attempt, keptLevels] = refreshedLevels(finest, kept.levels, kept.method, choices);
  record.costs += attempt.costs;
  if (!attempt.candidate) return {{}, record};
  if (keptLevels < kept.levels.size())
    record.fallbacks.push_back(
        fallback("New levels from level " + std::to_string(keptLevels) + " down", noLongerSuit));
  const auto before = kept.levels.begin();
  return {resultOf<Crs>(*attempt.candidate, choices, kept.structure,
                        {before, before + static_cast<std::ptrdiff_t>(keptLevels)}),
          record};
}

template <class Crs>
Outcome<Crs> fromKeptInverse(const Kept<Crs>& kept, const Analysis<Crs>& analysis, Record record) {
  if (!kept.inverse || kept.kind != analysis.choices.kind ||
      analysis.choices.levels.trials == Trials::off)
    return {{}, record};
  const Attempt<Crs> attempt = refreshedInverse(analysis, kept.method, *kept.inverse, kept.alone);
  record.costs += attempt.costs;
  if (!attempt.candidate) return {{}, record};
  if (analysis.hasTrials())
    record.fallbacks.push_back(
        fallback("One level", "A is much as it was when levels last did not pay"));
  Computed<Crs> result = resultOf(*attempt.candidate, analysis.choices, analysis.structure);
  result.kept.alone = {kept.alone.A ? kept.alone.A : result.kept.alone.A,
                       kept.alone.uselessColumns};
  return {result, record};
}

/// No result if A was taken for definite, and is not.
template <class Crs>
Outcome<Crs> fromAnalysis(const Problem<Crs>& problem, const SquareMatrix<ScalarOf<Crs>>& A,
                          const Hints<ScalarOf<Crs>>& hints, Symmetry symmetry, double sign,
                          Record record) {
  const LevelSettings& levels = problem.parameters.levels;
  Phase phase("Ifpack2RSAI: coarsen", record.costs.seconds.coarsen);
  const Analysis<Crs> analysis = analysisOf<Crs>(
      A, problem.maps.range(), hints, symmetry,
      {problem.parameters.inverse, levels, Kind::other, 0, sign,
       levels.symmetric != Switch::off && keyThatGLacks(problem.parameters).empty()});
  phase.end();
  if ((levels.method == MethodId::saddle || levels.method == MethodId::richSaddle ||
       levels.method == MethodId::schur) &&
      analysis.choices.kind != Kind::saddle)
    refuse(levels.method, "no constraint rows were found in A");
  if (levels.method == MethodId::edges && !hints.hasGradient())
    refuse(levels.method, "\"user data\" has no \"D0\"");
  if ((levels.method == MethodId::upwind || levels.method == MethodId::adaptive) &&
      analysis.nodes.size == 1)
    refuse(levels.method, "A has no nodes of several unknowns");
  Outcome<Crs> refreshed = fromKeptInverse(problem.kept, analysis, record);
  if (refreshed.result) return refreshed;
  record = refreshed.record;

  const Standing<Crs> standing =
      chooseMethod(analysis, Budget(analysis.choices.entries).after(record.costs, analysis.comm()));
  record.costs += standing.costs;
  if (standing.defect) {
    if (const std::string who = whoInsistsOnSymmetry(levels); !who.empty())
      standing.defect->refuse(who);
    record.fallbacks.push_back(fallback("No symmetric cycle", standing.defect->text()));
    return {{}, record};
  }
  if (!standing.best)
    refuse(levels.method,
           standing.reasons.empty() ? standing.whyNotDirect : standing.reasons.back());
  for (const std::string& text : fallbacksOf(analysis, standing, *standing.best))
    record.fallbacks.push_back(text);
  Computed<Crs> result = resultOf(*standing.best, analysis.choices, analysis.structure);
  result.statistics.budget = {static_cast<std::int64_t>(standing.budget.allowed),
                              static_cast<std::int64_t>(standing.budget.spent)};
  return {result, record};
}

/// Why a symmetric and definite A gets no symmetric cycle; an empty string if the user said so.
std::optional<std::string> againstSymmetry(const Parameters& parameters) {
  const LevelSettings& levels = parameters.levels;
  if (!whoInsistsOnSymmetry(levels).empty()) return std::nullopt;
  if (levels.symmetric == Switch::off ||
      (levels.method != MethodId::automatic && levels.method != MethodId::direct))
    return "";
  const std::string key = keyThatGLacks(parameters);
  if (key.empty()) return std::nullopt;
  return fallback("No symmetric cycle", "its smoother does not take \"" + key + '"');
}

}  // namespace

template <class Crs>
Computed<Crs> setUpMultilevel(const Problem<Crs>& problem) {
  using Scalar = ScalarOf<Crs>;
  const LevelSettings& levels = problem.parameters.levels;
  const Kept<Crs>& kept = problem.kept;
  checkMethod(levels);
  const std::string insisting = whoInsistsOnSymmetry(levels);
  if (!problem.maps.areOne() ||
      (levels.maxLevels == 1 && insisting.empty() && levels.method == MethodId::automatic))
    return withoutLevels(problem);

  Outcome<Crs> outcome;
  Phase reading("Ifpack2RSAI: read A", outcome.record.costs.seconds.read);
  const Hints<Scalar> hints =
      HintReader<Crs>(problem.A, problem.maps.range()).read(problem.parameters.userData);
  const auto read = [&] { return maybeHermitianMatrixOf(problem.maps.readRows(problem.A)); };
  std::optional<SquareMatrix<Scalar>> A = read();
  const Array<Link> links = linksOf(A->rows, A->columns);
  HermitianForm<Scalar> form = hermitianFormOf(*A);
  reading.end();
  if (!insisting.empty() && form.defect) form.defect->refuse(insisting);
  const std::optional<std::string> against = form.defect ? "" : againstSymmetry(problem.parameters);
  if (against && !against->empty()) outcome.record.fallbacks.push_back(*against);
  const bool seemsDefinite = !against;

  if (!kept.levels.empty()) {
    if (kept.seemedDefinite == seemsDefinite && kept.structure.given == hints.names())
      outcome = fromKeptLevels(problem, kept.kind == Kind::definite ? *form.A : *A, form.sign,
                               outcome.record);
    if (!outcome.result) outcome.record.fallbacks.push_back(fallback("New levels", noLongerSuit));
  }
  if (!outcome.result && seemsDefinite) {
    A.reset();
    outcome = fromAnalysis(problem, *form.A, hints, Symmetry::definite, form.sign, outcome.record);
  }
  form.A.reset();
  if (!outcome.result) {
    const bool isIndefinite = seemsDefinite || (!form.defect && levels.method == MethodId::waves);
    outcome = fromAnalysis(problem, A ? *A : read(), hints,
                           isIndefinite ? Symmetry::indefinite : Symmetry::none, 1, outcome.record);
  }
  Computed<Crs> result = outcome.result.value();
  result.links = links;
  result.kept.seemedDefinite = seemsDefinite;
  result.costs = outcome.record.costs;
  result.statistics.fallbacks = outcome.record.fallbacks;
  return result;
}

#define INSTANTIATE(...)                                             \
  template Computed<Tpetra::CrsMatrix<__VA_ARGS__>> setUpMultilevel( \
      const Problem<Tpetra::CrsMatrix<__VA_ARGS__>>&);
IFPACK2RSAI_FOR_EACH_TPETRA_TYPE
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
