// What the reports say of made-up trials.

#include <gmock/gmock.h>

#include "solve/report/diagnosis.hpp"
#include "solve/report/verdict.hpp"
#include "solve/settings/used_settings.hpp"

namespace Ifpack2RSAI::cli {
namespace {

using testing::AnyOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

Trial trialOf(const std::string& name, int iterations, const std::string& solver = "BiCGStab") {
  Trial trial;
  trial.settings.preconditioner.name = name;
  trial.settings.solver.name = solver;
  trial.statistics.emplace();
  trial.solve.iterations = iterations;
  trial.solve.seconds = iterations;
  trial.solve.ending = iterations < 1000 ? Ending::converged : Ending::iterationLimit;
  return trial;
}

Results resultsOf(const std::vector<Trial>& trials) {
  Results results;
  results.system.n = 100000;
  results.trial = trials.front();
  if (trials.size() > 1) results.comparison = trials;
  return results;
}

TEST(TheAdvice, NamesMlrsaiFirstWhereAnotherMethodFails) {
  for (const char* name : {"RSAI", "ILUT", "none"}) {
    Results results = resultsOf({trialOf(name, 1000)});
    results.system.zeroDiagonals = 10;
    EXPECT_THAT(diagnose(results).advice.front(), StartsWith("--prec auto"));
  }
  EXPECT_THAT(diagnose(resultsOf({trialOf("MLRSAI", 1000)})).advice,
              Each(AnyOf(Not(HasSubstr("--prec")), StartsWith("--prec KLU2 "))));
}

TEST(TheAdvice, DoesNotNameAMethodThatTheComparisonSawFail) {
  for (const int iterations : {500, 1000}) {
    Results results = resultsOf({trialOf("RSAI", iterations), trialOf("MLRSAI", 1000)});
    EXPECT_THAT(diagnose(results).advice, Not(Contains(HasSubstr("MLRSAI"))));
    results.comparison.push_back(trialOf("ILUT", 20));
    results.comparison.back().settings.addedOptions = " --set 'fill=2'";
    EXPECT_THAT(diagnose(results).advice, ElementsAre(StartsWith("--prec ILUT --set 'fill=2'  (")));
  }
}

TEST(TheAdvice, AndTheVerdictNameCGWhereItWon) {
  const Results results =
      resultsOf({trialOf("RSAI", 1000), trialOf("MLRSAI", 12), trialOf("MLRSAI", 9, "CG")});
  EXPECT_THAT(diagnose(results).advice, ElementsAre(StartsWith("--prec MLRSAI --solver CG  (")));
  EXPECT_THAT(verdictOn(results), StartsWith("Use MLRSAI with CG for any"));
}

Results slowMlrsai(const std::string& method, int iterations = 80) {
  Results results = resultsOf({trialOf("MLRSAI", iterations)});
  Statistics statistics;
  statistics.structure.method = method;
  statistics.structure.symmetric = method == "definite" || method == "graph";
  statistics.structure.constraintRows = method == "saddle" ? 10 : 0;
  results.trial.statistics = statistics;
  return results;
}

TEST(TheAdvice, AsksForCoordinatesOnlyWhereAComesFromFiniteElements) {
  Results solid = slowMlrsai("definite"), graph = slowMlrsai("graph");
  EXPECT_THAT(diagnose(solid).advice, IsEmpty());
  solid.system.symmetry.hasPositiveCouplings = graph.system.symmetry.hasPositiveCouplings = true;
  EXPECT_THAT(diagnose(solid).advice, ElementsAre(StartsWith("--coordinates")));
  EXPECT_THAT(diagnose(graph).advice, IsEmpty());
  solid.system.hints.nullSpaceFile = "modes.mtx";
  EXPECT_THAT(diagnose(solid).advice, IsEmpty());
}

TEST(TheAdvice, AsksForFieldsOfASaddlePointAndNotOfACircuit) {
  Results flow = slowMlrsai("saddle", 1000), circuit = slowMlrsai("rsai", 1000);
  flow.system.zeroDiagonals = circuit.system.zeroDiagonals = 10;
  EXPECT_THAT(diagnose(flow).advice.front(), StartsWith("--fields"));
  EXPECT_THAT(diagnose(flow).advice, Not(Contains(HasSubstr("--permute"))));
  EXPECT_THAT(diagnose(circuit).advice, Not(Contains(HasSubstr("--fields"))));
  flow.system.hints.fieldsFile = "fields.mtx";
  EXPECT_THAT(diagnose(flow).advice, Not(Contains(HasSubstr("--fields"))));
}

TEST(TheAdvice, IsTheUsersCommandWithoutWhatItReplaces) {
  Results results = resultsOf({trialOf("ILUT", 1000, "GMRES")});
  results.launcher = "rsai-solve";
  results.arguments = {{"", "it's A.mtx"},
                       {"--prec", "ILUT"},
                       {"--solver", "GMRES"},
                       {"--rhs", "-b.mtx"},
                       {"--json", ""}};
  EXPECT_EQ(diagnose(results).command,
            "rsai-solve 'it'\\''s A.mtx' --rhs=-b.mtx --json --prec auto");
}

TEST(TheSettingsShown, AreThoseThatTheSetUpUsed) {
  for (const char* name : {"RSAI", "MLRSAI"}) {
    Trial trial = trialOf(name, 10);
    trial.settings.preconditioner.parameters.set("epsilon", 0.4);
    Statistics statistics;
    statistics.used = {0.2, 6, 20};
    trial.statistics = statistics;
    EXPECT_THAT(describeParameters(trial), "epsilon = 0.2, c = 6, lmax = 20");
  }
}

}  // namespace
}  // namespace Ifpack2RSAI::cli
