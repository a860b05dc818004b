#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

using ::testing::Contains;
using ::testing::HasSubstr;

struct Outcome {
  int iterations;
  std::size_t levels;
  std::vector<std::string> fallbacks;
};

inline Outcome outcomeOf(const Entries& entries, const Options& options = {},
                         const RCP<const Comm>& comm = world()) {
  const auto A = matrixOf(entries, evenMap(entries.rbegin()->first.first + 1, comm));
  const auto M = multilevel(A, options);
  return {iterationsWith(*M, *A), M->getStatistics().levels.size(), M->getStatistics().fallbacks};
}

TEST(TheCycle, TakesAsManyIterationsOnAFineGridAsOnACoarseOneAndOnAnyRanks) {
  for (const double wind : {0.0, 5.0}) {
    const Outcome coarse = outcomeOf(grid(30, 4, wind), {}, alone()),
                  fine = outcomeOf(grid(120, 4, wind));
    EXPECT_GT(fine.levels, coarse.levels);
    EXPECT_LE(fine.iterations, 1.5 * coarse.iterations);
    EXPECT_LE(fine.iterations, 20);
    EXPECT_THAT(fine.fallbacks, ::testing::IsEmpty());
  }
}

TEST(TheLevels, ShrinkMoveToOneRankAndEndInADirectSolve) {
  const auto M = multilevel(matrixOf(grid(60, 4), evenMap(3600)));
  const std::vector<Statistics::Level> levels = M->getStatistics().levels;
  EXPECT_EQ(std::tuple(levels.front().rows, levels.front().nnzA, levels.front().ranks),
            std::tuple(3600, 5 * 3600 - 4 * 60, world()->getSize()));
  for (std::size_t l = 1; l < levels.size(); ++l) EXPECT_LT(3 * levels[l].rows, levels[l - 1].rows);
  EXPECT_EQ(std::tuple(levels.back().isDirect, levels.back().ranks, levels.back().nnzP),
            std::tuple(true, 1, 0));
  std::ostringstream text;
  M->describe(*Teuchos::fancyOStream(Teuchos::rcpFromRef(text)), Teuchos::VERB_MEDIUM);
  EXPECT_EQ(text.str().find("level 1: ") != std::string::npos, world()->getRank() == 0);
}

TEST(TheLevels, FollowTheirKeysAndThoseOfRsai) {
  EXPECT_EQ(outcomeOf(grid(60, 4), {{"mlrsai: max levels", "2"}}).levels, 2);
  const auto A = matrixOf(grid(30, 4), evenMap(900));
  EXPECT_EQ(multilevel(A, {{"mlrsai: max levels", "1"}})->getStatistics().nnzM,
            computed(A)->getStatistics().nnzM);
  // On a grid, a smoother takes at most two loops.
  for (const char* lmax : {"2", "20"}) {
    const Options options = {{"epsilon", "0.2"}, {"lmax", lmax}, {"mlrsai: symmetric", "off"}};
    EXPECT_EQ(multilevel(A, options)->getStatistics().nnzM,
              computed(A, {{"epsilon", "0.2"}, {"lmax", "2"}})->getStatistics().nnzM);
  }
}

TEST(TheCycle, BearsASingularMatrix) {
  Entries A = grid(40, 0);
  for (const auto& [at, value] : grid(40, 0)) A[{at.first, at.first}] -= value;
  const Outcome outcome = outcomeOf(A);
  EXPECT_GE(outcome.levels, 3);
  EXPECT_LE(outcome.iterations, 20);
}

TEST(TheCycle, BearsScaledRowsAndColumnsPenaltiesAndDenseLines) {
  const auto unit = [](GO i) { return std::pow(10.0, 2 * std::sin(static_cast<double>(i * i))); };
  std::vector<Entries> matrices(5, grid(50, 4, 0.5));
  for (auto& [at, value] : matrices[0]) value *= unit(at.first) * (at.first % 3 == 0 ? -1 : 1);
  for (auto& [at, value] : matrices[1]) value *= unit(at.second);
  for (auto& [at, value] : matrices[2]) value *= unit(at.first) * unit(at.second + 7);
  for (GO i = 0; i < 50; ++i) matrices[3][{i, i}] = 1e20;
  for (GO i = 0; i < 2500; ++i) matrices[4][{2500, i}] = matrices[4][{i, 2500}] = 1e-3;
  for (const Entries& A : matrices) {
    const Outcome outcome = outcomeOf(A);
    EXPECT_GE(outcome.levels, 3);
    EXPECT_LE(outcome.iterations, 30);
  }
}

TEST(AFallback, ToOneLevelNamesItsReasonAndStillConverges) {
  const std::pair<Entries, const char*> cases[] = {{grid(20, 12), "converges so quickly"},
                                                   {tridiagonal(400, 1, 2, 1), "too few rows"}};
  for (const auto& [A, reason] : cases) {
    const Outcome outcome = outcomeOf(A, {{"mlrsai: symmetric", "off"}, {"mlrsai: direct", "off"}});
    EXPECT_EQ(outcome.levels, 1);
    EXPECT_THAT(outcome.fallbacks, Contains(AllOf(HasSubstr("One level"), HasSubstr(reason))));
    EXPECT_LT(outcome.iterations, 200);
  }
}

TEST(AFallback, ToOneLevelMapsTheRangeOfAToItsDomainWhereTheyDiffer) {
  const auto A = unfilledMatrixOf(grid(20, 4), evenMap(400));
  A->fillComplete(shuffledMap(400, 1), evenMap(400));
  const auto M = multilevel(A);
  EXPECT_THAT(M->getStatistics().fallbacks, Contains(HasSubstr("maps of A differ")));
  EXPECT_LT(iterationsWith(*M, *A), 60);
}

TEST(TheTrials, AreLeftOutWhereTheyAreSwitchedOff) {
  const auto A = matrixOf(grid(20, 9, 1), evenMap(400));
  const Statistics tried = multilevel(A)->getStatistics(),
                   untried = multilevel(A, {{"mlrsai: trials", "off"}})->getStatistics();
  EXPECT_GT(tried.trialIterations, 0);
  EXPECT_EQ(untried.trialIterations, 0);
  EXPECT_GT(untried.levels.size(), tried.levels.size());
}

TEST(ASaddlePoint, IsFoundByItsDiagonalAndGetsLevels) {
  Entries A = grid(30, 4);
  for (GO i = 0; i < 200; ++i) A[{900 + i, 4 * i}] = A[{4 * i, 900 + i}] = 1;
  const auto matrix = matrixOf(A, evenMap(1100));
  const auto M = multilevel(matrix);
  EXPECT_EQ(M->getStatistics().structure.constraintRows, 200);
  EXPECT_GE(M->getStatistics().levels.size(), 2);
  EXPECT_LT(iterationsWith(*M, *matrix), 60);
}

}  // namespace Ifpack2RSAI::testing
