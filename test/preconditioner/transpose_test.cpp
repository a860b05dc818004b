#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

TEST(TheTransposedApply, OfTheSparseDirectSolverSolvesTheTransposedSystem) {
  const auto A = matrixOf(grid(13, 1.9), evenMap(169));
  const auto M = multilevel(A);
  if (!M->getStatistics().levels.back().isDirect || M->getStatistics().levels.size() > 1)
    GTEST_SKIP() << "this Trilinos has no KLU2";
  const Vectors b = randomVectors(A->getRowMap(), 1);
  for (const Teuchos::ETransp mode : {Teuchos::NO_TRANS, Teuchos::TRANS}) {
    Vectors x(A->getRowMap(), 1), image(A->getRowMap(), 1);
    M->apply(b, x, mode);
    A->apply(x, image, mode);
    EXPECT_LT(distance(entriesOf(image), entriesOf(b)), 1e-10) << mode;
  }
}

TEST(TheTransposedApply, IsTheTransposeForEveryMethodAndFallback) {
  Entries saddle = grid(40, 4), fixed = grid(30, 4, 1);
  for (GO i = 0; i < 300; ++i) saddle[{1600 + i, 4 * i}] = saddle[{4 * i, 1600 + i}] = 1;
  for (auto& [at, value] : fixed) value = at.first >= 30 ? value : at.first == at.second ? 1 : 0;
  const std::tuple<const char*, const char*, Entries, Options> cases[] = {
      {"one matrix", "RSAI", randomEntries(90, 1), {}},
      {"from the left", "RSAI", randomEntries(90, 1), {{"side", "left"}}},
      {"split lines", "RSAI", arrow(400), {{"dense lines", "split"}}},
      {"SPAI", "SPAI", randomEntries(90, 1), {}},
      {"PSAI", "PSAI", randomEntries(90, 1), {}},
      {"a factor", "FRSAI", grid(20, 4), {}},
      {"definite", "MLRSAI", grid(40, 4), {}},
      {"transport", "MLRSAI", grid(40, 4, 1), {}},
      {"fixed rows", "MLRSAI", fixed, {}},
      {"ties", "MLRSAI", saddle, {}},
      {"a penalty", "MLRSAI", saddle, {{"mlrsai: method", "penalty"}}},
      {"a saddle point", "MLRSAI", saddle, {{"mlrsai: method", "saddle"}}},
      {"waves", "MLRSAI", grid(60, 3.97), {{"mlrsai: method", "waves"}}},
      {"a graph", "MLRSAI", grid(30, 4), {{"mlrsai: method", "graph"}}},
      {"a rich saddle point", "MLRSAI", saddle, {{"mlrsai: method", "saddle-rich"}}},
      {"nodal", "MLRSAI", grid(30, 4, 0.1), {{"mlrsai: method", "nodal"}}},
      {"plain pairs", "MLRSAI", grid(30, 4, 1), {{"mlrsai: method", "pairwise-plain"}}},
      {"the smoother", "MLRSAI", grid(30, 4, 1), {{"mlrsai: method", "smoother"}}},
      {"one level with split lines",
       "MLRSAI",
       arrow(400),
       {{"mlrsai: method", "rsai"}, {"rsai: dense lines", "split"}}},
      {"the direct solver", "MLRSAI", helmholtz(20), {}},
      {"a dense inverse", "MLRSAI", randomEntries(90, 1), {}},
      {"one level", "MLRSAI", randomEntries(400, 1), {{"mlrsai: direct", "off"}}}};
  for (const auto& [name, method, entries, options] : cases) {
    const auto A = matrixOf(entries, evenMap(entries.rbegin()->first.first + 1));
    const RCP<Preconditioner> M = std::string(method) == "MLRSAI"
                                      ? RCP<Preconditioner>(multilevel(A, options))
                                      : computed(A, options, method);
    EXPECT_LT(transposeGap(*M), 1e-11) << name;
  }
}

}  // namespace Ifpack2RSAI::testing
