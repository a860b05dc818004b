#include "support/collective_counter.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

struct AnyRanks : ::testing::TestWithParam<const char*> {
  static void expectTheSerialBits(const Entries& A, GO n, const Options& options) {
    const Entries expected = serialInverse(A, n, options, GetParam());
    for (const auto& map : {evenMap(n), shuffledMap(n, 9)}) {
      const bool isSame = entriesOf(*computed(matrixOf(A, map), options, GetParam())) == expected;
      EXPECT_TRUE(isSame) << ::testing::PrintToString(options);
    }
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, AnyRanks, ::testing::Values("RSAI", "SPAI", "PSAI"));

TEST_P(AnyRanks, GiveTheSameBitsUnderEverySetting) {
  const Options settings[] = {{},
                              {{"scaling", "none"}, {"dense lines", "keep"}},
                              {{"epsilon", "0.05"}},
                              {{"kernel", "reference"}, {"lmax", "2"}},
                              {{"side", "left"}},
                              {{"initial pattern", "matrix"}},
                              {{"initial pattern", "transpose"}},
                              {{"max column entries", "6"}, {"rescue", "off"}}};
  unsigned seed = 0;
  for (const Options& options : settings)
    expectTheSerialBits(randomEntries(90, ++seed), 90, options);
}

TEST_P(AnyRanks, GiveTheSameBitsWhereAllResidualsTie) {
  expectTheSerialBits(tridiagonal(50, -1, 2, -1), 50, {{"epsilon", "0.2"}});
}

TEST_P(AnyRanks, GiveTheSameBitsWithDenseLines) {
  for (const char* treatment : {"guard", "split"}) {
    expectTheSerialBits(arrow(400), 400, {{"dense lines", treatment}});
  }
}

TEST_P(AnyRanks, GiveALeftInverseThatIsTheTransposedRightInverseOfTheTranspose) {
  const Entries A = randomEntries(60, 11);
  const auto left = computed(matrixOf(A, evenMap(60)), {{"side", "left"}}, GetParam());
  EXPECT_EQ(entriesOf(*left), transposeOf(serialInverse(transposeOf(A), 60, {}, GetParam())));
}

// Rows with many neighbours of like size at the front, and a dominant band behind.
inline Entries costlyAtTheFront(GO n) {
  Entries A = tridiagonal(n, -1, 9, -1);
  for (const auto& [at, value] : helmholtz(12)) A[at] = value;
  return A;
}

TEST_P(AnyRanks, GiveTheSameBitsWhereOneRankHandsItsColumnsOver) {
  expectTheSerialBits(costlyAtTheFront(800), 800, {{"rescue", "off"}});
}

TEST(CostlyColumnsOnOneRank, AreSharedWithTheOthers) {
  if (world()->getSize() < 3) GTEST_SKIP() << "no rank can have twice the mean work";
  // Only the host's engine shares columns, and on a GPU that builds those of the reference kernel.
  const auto M = computed(matrixOf(costlyAtTheFront(800), evenMap(800)),
                          {{"rescue", "off"}, {"kernel", onAGpu() ? "reference" : "fast"}});
  EXPECT_LT(M->getStatistics().imbalance, 1.6);
}

TEST(ASetUp, MakesNoMoreCollectiveCallsOnALargerGrid) {
  const auto callsFor = [](GO side, bool isMultilevel) {
    const auto A = matrixOf(grid(side, 4, 1), evenMap(side * side));
    if (!isMultilevel) return collectivesIn([&] { computed(A); });
    return collectivesIn([&] { multilevel(A, {{"mlrsai: max levels", "2"}}); });
  };
  EXPECT_LE(callsFor(160, false), callsFor(40, false));
  // The values decide on a few sweeps and rounds more or less.
  EXPECT_LE(callsFor(300, true), 1.05 * callsFor(150, true));
  EXPECT_EQ(callsFor(40, false) > 10, world()->getSize() > 1);
}

TEST(ARank, FetchesNoMoreOfALongerBand) {
  const auto fetched = [](GO n) {
    return computed(matrixOf(tridiagonal(n, -1, 2.1, -1), evenMap(n)))
        ->getStatistics()
        .bytesFetched;
  };
  EXPECT_EQ(fetched(2000).max, fetched(200).max);
  EXPECT_EQ(fetched(200).max > 0, world()->getSize() > 1);
}

TEST(TheStatistics, DescribeM) {
  const GO n = 60;
  const Entries A = randomEntries(n, 12);
  const auto M =
      computed(matrixOf(A, evenMap(n)),
               {{"scaling", "none"}, {"drop rule", "none"}, {"lmax", "1"}, {"epsilon", "0.2"}});
  const Entries m = entriesOf(*M);
  std::vector<double> squares(n);
  for (const auto& [at, r] : product(A, m, 1, -1, identity(n))) squares[at.second] += r * r;
  const Statistics& s = M->getStatistics();
  EXPECT_DOUBLE_EQ(s.spar, static_cast<double>(m.size()) / static_cast<double>(A.size()));
  EXPECT_EQ(s.n_c,
            std::count_if(squares.begin(), squares.end(), [](double x) { return x > 0.04; }));
  EXPECT_NEAR(s.frobeniusResidual, distance(product(A, m), identity(n)), 1e-10);
  EXPECT_EQ(s.worstColumns.at(0).index,
            std::max_element(squares.begin(), squares.end()) - squares.begin());
  EXPECT_EQ(s.maxLoops, 1);
}

}  // namespace Ifpack2RSAI::testing
