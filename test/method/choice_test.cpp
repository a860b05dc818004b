#include "support/dense_problems.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;

inline RCP<Crs> spread(const Entries& A) {
  return matrixOf(A, evenMap(A.rbegin()->first.first + 1));
}

/// Each node but the first hangs on an earlier one.
inline Entries randomTree(GO n, unsigned seed) {
  std::mt19937 random(seed);
  Entries A = {{{0, 0}, 1}};
  for (GO i = 1; i < n; ++i) join(A, i, static_cast<GO>(random() % i), 1);
  return A;
}

inline Entries constrainedGrid() {
  Entries A = grid(30, 4);
  for (GO i = 0; i < 200; ++i) A[{900 + i, 4 * i}] = A[{4 * i, 900 + i}] = 1;
  return A;
}

TEST(TheMethod, ThatTheLoopChoosesIsBuiltAgainByItsNameWithNoTrial) {
  const std::pair<const char*, Entries> cases[] = {
      {"definite", grid(30, 4)},     {"graph", randomTree(900, 1)},
      {"ties", constrainedGrid()},   {"saddle", entriesOf(stokes(12))},
      {"waves", grid(30, 3.95)},     {"pairwise", grid(30, 4, 1)},
      {"smoother", grid(20, 12, 1)}, {"rsai", tridiagonal(400, 1, 2, 0.999)}};
  for (const auto& [name, entries] : cases) {
    SCOPED_TRACE(name);
    const auto A = spread(entries);
    const auto chosen = multilevel(A, {{"mlrsai: direct", "off"}}),
               named = multilevel(A, {{"mlrsai: method", name}});
    EXPECT_EQ(chosen->getStatistics().structure.method, name);
    EXPECT_EQ(named->getStatistics().structure.method, name);
    EXPECT_EQ(named->getStatistics().trialIterations, 0);
    EXPECT_EQ(iterationsWith(*named, *A), iterationsWith(*chosen, *A));
    EXPECT_LT(iterationsWith(*named, *A), 200);
  }
}

TEST(TheMethod, ThatIsNamedAndDoesNotSuitIsRefusedWithTheCause) {
  const auto refusal = [](const Entries& A, const Options& options) {
    return [=] { multilevel(spread(A), options); };
  };
  EXPECT_THAT(refusal(grid(20, 4, 1), {{"mlrsai: method", "definite"}}),
              throwsWith("\"definite\"", "not symmetric"));
  EXPECT_THAT(refusal(grid(20, 4), {{"mlrsai: method", "saddle"}}),
              throwsWith("\"saddle\"", "no constraint rows"));
  EXPECT_THAT(refusal(grid(20, 4), {{"mlrsai: method", "pairwise"}, {"mlrsai: symmetric", "on"}}),
              throwsWith("mlrsai: symmetric"));
  EXPECT_THAT(refusal(grid(20, 4), {{"mlrsai: method", "direct"}, {"mlrsai: direct", "off"}}),
              throwsWith("mlrsai: direct"));
  EXPECT_THAT(refusal(grid(20, 4), {{"mlrsai: method", "best"}}),
              throwsWith("one of: auto, definite"));
}

TEST(AKeyAtItsDefault, ChangesNothingUnlessTheManualSaysThatItDoes) {
  const std::set<std::string> documented = {"rsai: epsilon", "rsai: c", "rsai: lmax",
                                            "mlrsai: coarse size", "mlrsai: max levels"};
  Teuchos::ParameterList defaults = validMultilevelParameters();
  for (const std::string& key : documented) defaults.remove(key);
  for (const Entries& entries : {grid(24, 4), grid(24, 4, 1), constrainedGrid(), helmholtz(20)}) {
    const auto A = spread(entries);
    const auto plain = multilevel(A);
    Mlrsai set(A);
    set.setParameters(defaults);
    set.compute();
    EXPECT_EQ(set.getStatistics().structure.method, plain->getStatistics().structure.method);
    EXPECT_EQ(set.getStatistics().budget.spent, plain->getStatistics().budget.spent);
    EXPECT_EQ(set.getStatistics().cycle.work.total, plain->getStatistics().cycle.work.total);
  }
}

TEST(AFallback, NeverLeavesAWorsePreconditioner) {
  // As the diagonal falls, the levels go from slow to useless, and so does one M.
  int fallbacks = 0;
  for (const double diagonal : {3.6, 3.0, 2.4, 1.8}) {
    const auto A = spread(grid(30, diagonal));
    const Options options = {{"mlrsai: coarse size", "10"}, {"mlrsai: symmetric", "off"}};
    const auto chosen = multilevel(A, options),
               levels = multilevel(A, {options[0], options[1], {"mlrsai: trials", "off"}});
    const int iterations = iterationsWith(*chosen, *A), ofLevels = iterationsWith(*levels, *A);
    if (chosen->getStatistics().structure.method == levels->getStatistics().structure.method)
      continue;
    fallbacks += iterations < 200 ? 1 : 0;
    EXPECT_THAT(chosen->getStatistics().fallbacks, Not(::testing::IsEmpty()));
    const auto workOf = [](const Mlrsai& M, int steps) {
      return steps * (M.getStatistics().cycle.work.total + M.getStatistics().nnzA);
    };
    EXPECT_TRUE(ofLevels == 200 || workOf(*chosen, iterations) <= workOf(*levels, ofLevels))
        << diagonal;
  }
  EXPECT_GT(fallbacks, 0);
}

/// Bilinear cells that are fifty times as long as they are high, with one short wall held.
inline Entries flatCells(GO side) {
  Entries A;
  const double stiffness[2][2] = {{1, -1}, {-1, 1}}, mass[2][2] = {{2, 1}, {1, 2}};
  for (GO cell = 0; cell < side * side; ++cell) {
    for (int pair = 0; pair < 16; ++pair) {
      const int a = pair % 2, b = pair / 2 % 2, c = pair / 4 % 2, d = pair / 8;
      const GO i = (cell / side + a) * (side + 1) + cell % side + c,
               j = (cell / side + b) * (side + 1) + cell % side + d;
      if (i > side && j > side)
        A[{i, j}] += stiffness[a][b] * mass[c][d] / 50 + 50 * mass[a][b] * stiffness[c][d];
    }
  }
  for (GO i = 0; i <= side; ++i) A[{i, i}] = 1;
  return A;
}

TEST(TheIterations, StayLowHoweverADefiniteMatrixIsScaled) {
  const Entries plain = flatCells(60);
  const auto iterationsFor = [&](const std::function<double(GO)>& scale) {
    Entries entries = plain;
    for (auto& [at, value] : entries) value *= scale(at.first) * scale(at.second);
    const auto A = spread(entries);
    const auto M = multilevel(A, {{"mlrsai: direct", "off"}});
    EXPECT_TRUE(M->getStatistics().structure.symmetric);
    return iterationsWith(*M, *A);
  };
  const int most = 2 * iterationsFor([](GO) { return 1; }) + 5;
  EXPECT_LT(most, 40);
  EXPECT_LE(iterationsFor([&](GO i) { return 1 / std::sqrt(plain.at({i, i})); }), most);
  for (const double decades : {0.5, 3.0}) {
    EXPECT_LE(iterationsFor([&](GO i) {
                return std::pow(10.0, decades * std::sin(static_cast<double>(i * i)));
              }),
              most)
        << decades;
  }
}

TEST(TheIterations, StayLowOnATridiagonalMatrixWhichHasNoNodes) {
  for (const GO n : {600, 1000, 1009, 4000}) {
    for (const double below : {-1.0, -1.01}) {
      const auto A = spread(tridiagonal(n, below, 1 - below, -1));
      const auto M = multilevel(A, {{"mlrsai: direct", "off"}});
      EXPECT_EQ(M->getStatistics().structure.blockSize, 1) << n;
      EXPECT_LE(iterationsWith(*M, *A), 20) << n;
    }
  }
}

TEST(TheIterations, StayLowOnTreesAndOnStarsOfVeryDifferentWeights) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    std::mt19937 random(seed);
    const auto weight = [&] {
      return std::pow(10.0, -8e-3 * static_cast<double>(random() % 1000));
    };
    Entries star = {{{0, 0}, 1}};
    constexpr GO n = 4000;
    for (GO i = 1; i < n; ++i) join(star, i, i > 3 && random() % 10 == 0 ? 1 + i % 3 : 0, weight());
    for (GO i = 4; i < n; i += 3)
      join(star, i, (i + 1 + static_cast<GO>(random() % (n - 1))) % n, weight());
    for (const Entries& entries : {randomTree(n, seed), star}) {
      const auto A = spread(entries);
      const auto M = multilevel(A, {{"mlrsai: direct", "off"}});
      EXPECT_EQ(M->getStatistics().structure.method, "graph");
      EXPECT_LE(iterationsWith(*M, *A), 15);
    }
  }
}

}  // namespace Ifpack2RSAI::testing
