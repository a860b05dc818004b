#include "refresh/support.hpp"

namespace Ifpack2RSAI::testing {

inline RCP<Mlrsai> reusing(const Entries& A, const RCP<const Map>& map) {
  return multilevel(matrixOf(A, map), {{"mlrsai: reuse", "pattern"}});
}

/// Each coupling changes by up to that share, and the sum of each row stays.
inline Entries drifted(const Entries& A, double share) {
  Entries next = A;
  for (const auto& [at, value] : perturbed(A, share)) {
    if (at.first == at.second) continue;
    next[at] = value;
    if (A.count({at.first, at.first}) > 0) next[{at.first, at.first}] += A.at(at) - value;
  }
  return next;
}

inline Entries imageOf(const Preconditioner& M, const Vectors& X) {
  Vectors Y(X.getMap(), 1);
  M.apply(X, Y);
  return entriesOf(Y);
}

/// Its first unknowns are fixed by rows of the identity, with their zeros stored.
inline Entries withFixedRows(Entries A) {
  for (auto& [at, value] : A) value = at.first >= 40 ? value : at.first == at.second ? 1 : 0;
  return A;
}

TEST(KeptLevels, OfEveryKindBearAMildChangeAndSolveAsNewOnesDo) {
  Entries saddle = grid(40, 4), singular = grid(40, 0);
  for (GO i = 0; i < 300; ++i) saddle[{1600 + i, 4 * i}] = saddle[{4 * i, 1600 + i}] = 1;
  for (const auto& [at, value] : grid(40, 0)) singular[{at.first, at.first}] -= value;
  for (const Entries& first :
       {grid(40, 4, 1), grid(40, 4), product(identity(1600), grid(40, 4), -1),
        withFixedRows(grid(40, 4)), withFixedRows(grid(40, 4, 1)), singular, saddle}) {
    const auto map = evenMap(first.rbegin()->first.first + 1);
    const auto M = reusing(first, map);
    const Statistics before = M->getStatistics();
    const Vectors X = randomVectors(map, 1);
    const Entries image = imageOf(*M, X);
    for (const double share : {0.02, 0.15}) {
      const auto A = matrixOf(drifted(first, share), map);
      EXPECT_FALSE(aggregatesAnew(*M, A));
      const Statistics &s = M->getStatistics(), &t = before;
      EXPECT_EQ(std::tuple(s.levels.size(), s.nnzM, s.loops, s.fallbacks, s.structure.symmetric,
                           s.structure.constraintRows),
                std::tuple(t.levels.size(), t.nnzM, 0, t.fallbacks, t.structure.symmetric,
                           t.structure.constraintRows));
      EXPECT_GT(relativeDistance(imageOf(*M, X), image), 1e-5);
      expectToSolveAsANewOneDoes(*M, A);
    }
  }
}

TEST(KeptLevels, FollowAScalingOfAWithTheirDampingAndTheirLinks) {
  const auto map = evenMap(1600);
  const Entries A = withFixedRows(grid(40, 4));
  const auto M = reusing(A, map);
  const Vectors X = randomVectors(map, 1);
  const Entries before = imageOf(*M, X);
  for (const double factor : {3.0, 1e20}) {
    EXPECT_FALSE(aggregatesAnew(*M, matrixOf(product(identity(1600), A, factor), map)));
    EXPECT_LT(relativeDistance(product(identity(1600), imageOf(*M, X), factor), before), 1e-9);
  }
}

TEST(KeptLevels, GoWhenAIsNoLongerSymmetricOrDefinite) {
  const Entries first = withFixedRows(grid(40, 4));
  std::vector<Entries> changed = {first, first, withFixedRows(grid(40, 3.97)), first};
  changed[0][{1599, 1598}] = -1.001;
  changed[1][{5, 45}] = -0.01;
  changed[3][{55, 55}] = -4;
  const auto map = evenMap(1600);
  for (const Entries& next : changed) {
    const auto M = reusing(first, map);
    EXPECT_FALSE(aggregatesAnew(*M, matrixOf(first, map)));
    EXPECT_TRUE(M->getStatistics().structure.symmetric);
    EXPECT_TRUE(aggregatesAnew(*M, matrixOf(next, map)));
    EXPECT_FALSE(M->getStatistics().structure.symmetric);
  }
}

TEST(KeptLevels, BearASmallNewEntryButNotAGreatChange) {
  for (const double wind : {0.0, 1.0}) {
    const Entries first = grid(40, 4, wind);
    std::vector<Entries> changed = {first, first};
    changed[0][{1599, 3}] = changed[0][{3, 1599}] = -1e-3;
    for (GO i = 800; i < 1600; ++i) changed[1][{i, i}] = 1e10;
    const auto map = evenMap(1600);
    for (const Entries& next : changed) {
      const auto M = reusing(first, map);
      EXPECT_FALSE(aggregatesAnew(*M, matrixOf(first, map)));
      const auto A = matrixOf(next, map);
      EXPECT_EQ(aggregatesAnew(*M, A), &next == &changed[1]);
      EXPECT_FALSE(aggregatesAnew(*M, A));
      expectToSolveAsANewOneDoes(*M, A);
    }
  }
}

TEST(KeptLevels, GoWhenAHintIsGivenLater) {
  const auto map = evenMap(1600);
  const auto A = matrixOf(grid(40, 4), map);
  const auto M = reusing(grid(40, 4), map);
  const auto constant = rcp(new Vectors(map, 1));
  constant->putScalar(1);
  M->setParameters(Teuchos::ParameterList().set("Nullspace", constant));
  EXPECT_TRUE(aggregatesAnew(*M, A));
  EXPECT_THAT(M->getStatistics().structure.given, ::testing::ElementsAre("null space"));
}

TEST(KeptLevels, StayWhereNearlyEqualCouplingsDriftApart) {
  Entries first = grid(160, 4.05);
  for (auto& [at, value] : first) value = at.second == at.first - 1 ? -1.05 : value;
  Entries next = first;
  for (auto& [at, value] : next) {
    if (at.first == at.second) continue;
    const double more = 0.05 * std::sin(static_cast<double>(at.first + at.second));
    value -= more;
    next[{at.first, at.first}] += more;
  }
  const auto map = evenMap(25600);
  EXPECT_FALSE(aggregatesAnew(*reusing(first, map), matrixOf(next, map)));
}

TEST(KeptLevels, NameANanAsASetUpDoes) {
  Entries A = withFixedRows(grid(40, 4));
  const auto map = evenMap(1600);
  const auto M = reusing(A, map);
  M->compute();
  A[{45, 5}] = NAN;  // The Hermitian form leaves it out.
  M->setMatrix(matrixOf(A, map));
  EXPECT_THAT([&] { M->compute(); }, throwsWith("NaN", "row 45, column 5"));
}

}  // namespace Ifpack2RSAI::testing
