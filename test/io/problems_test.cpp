#include <cmath>

#include "io/problems.hpp"
#include "scratch_files.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

class GeneratedProblems : public WithScratchFiles {};

TEST_F(GeneratedProblems, AreTheSameOnAnyNumberOfRanks) {
  for (const std::string spec :
       {"convdiff3d:1", "convdiff3d:5", "arrow:1", "arrow:4", "arrow:50", "recirculation:1",
        "recirculation:7:1e-5", "oseen:1", "oseen:5", "reservoir:1", "reservoir:2",
        "reservoir:14:7", "laplace:1", "laplace:5"}) {
    const LocalRows<double> whole = generateRows(spec, 0, 1, 1e9);
    Entries expected;
    for (long row = 0; row < whole.globalRows; ++row) {
      for (auto k = whole.starts[row]; k < whole.starts[row + 1]; ++k) {
        expected[{row + 1, whole.cells[k].column + 1}] = whole.cells[k].value;
      }
    }
    EXPECT_EQ(generate(spec).A, expected) << spec;
  }
}

TEST_F(GeneratedProblems, TheLaplacianHasSixOnItsDiagonalAndMinusOneForEachNeighbour) {
  constexpr long n = 4;
  Entries expected;
  for (long i = 0; i < n * n * n; ++i) {
    expected[{i + 1, i + 1}] = 6;
    for (const long stride : {1L, n, n * n}) {
      if (i / stride % n == 0) continue;
      expected[{i + 1, i + 1 - stride}] = expected[{i + 1 - stride, i + 1}] = -1;
    }
  }
  EXPECT_EQ(generate("laplace:4").A, expected);
}

TEST_F(GeneratedProblems, ConvectionDiffusionIsANonsymmetricSevenPointMMatrix) {
  constexpr long n = 6;
  const PlainSystem system = generate("ConvDiff3D:6");
  EXPECT_EQ(system.n, n * n * n);
  EXPECT_EQ(static_cast<long>(system.A.size()), 7 * n * n * n - 6 * n * n);
  std::vector<double> rowSums(system.n + 1);
  double asymmetry = 0;
  for (const auto& [place, value] : system.A) {
    const auto [row, column] = place;
    EXPECT_THAT(std::abs(row - column), testing::AnyOf(0, 1, n, n * n));
    EXPECT_EQ(value > 0, row == column);
    rowSums[row] += value;
    asymmetry = std::max(asymmetry, value / system.A.at({column, row}));
  }
  EXPECT_THAT(rowSums, testing::Each(testing::Gt(-1e-12)));
  EXPECT_NEAR(rowSums[1 + 2 * (1 + n + n * n)], 0, 1e-12);  // An inner point.
  EXPECT_GT(asymmetry, 2);
}

TEST_F(GeneratedProblems, TheArrowHasThreeFullLinesAndADominantSymmetricPart) {
  for (const long n : {20, 3000}) {
    const Entries A = generate("arrow:" + std::to_string(n)).A;
    std::vector<long> rowLengths(n);
    std::vector<long> columnLengths(n);
    std::vector<double> margins(n);
    double borderSquares = 0;
    for (const auto& [place, value] : A) {
      const auto [row, column] = place;
      ++rowLengths[row - 1];
      ++columnLengths[column - 1];
      margins[row - 1] += row == column ? value : -std::abs(value + A.at({column, row})) / 2;
      if (std::abs(row - column) > 2) borderSquares += value * value;
    }
    EXPECT_EQ(std::count(rowLengths.begin(), rowLengths.end(), n), 3);
    EXPECT_EQ(std::count(columnLengths.begin(), columnLengths.end(), n), 3);
    EXPECT_THAT(margins, testing::Each(testing::Ge(0.25)));
    EXPECT_LT(borderSquares, 16);
  }
}

TEST_F(GeneratedProblems, TakeAViscosityOrASeedAfterTheSize) {
  EXPECT_EQ(generate("recirculation:4").A, generate("recirculation:4:0.001").A);
  EXPECT_NE(generate("recirculation:4").A, generate("recirculation:4:0.1").A);
  EXPECT_EQ(generate("reservoir:4").A, generate("reservoir:4:1").A);
  EXPECT_NE(generate("reservoir:4").A, generate("reservoir:4:2").A);
}

TEST_F(GeneratedProblems, RefuseABadViscosityOrSeed) {
  for (const char* spec : {"oseen:4:0", "oseen:4:-1", "oseen:4:nan", "oseen:4:inf",
                           "oseen:4:", "recirculation:4:1:2"}) {
    EXPECT_THAT(faultOf([&] { generate(spec); }), HasSubstr("the viscosity must be")) << spec;
  }
  for (const char* spec : {"reservoir:4:-1", "reservoir:4:0.5", "reservoir:4:4294967296"}) {
    EXPECT_THAT(faultOf([&] { generate(spec); }), HasSubstr("the seed must be")) << spec;
  }
  EXPECT_THAT(faultOf([] { generate("arrow:4:1"); }), HasSubstr("nothing after N"));
}

TEST_F(GeneratedProblems, RefuseUnknownNamesAndBadSizes) {
  EXPECT_THAT(faultOf([] { generate("poisson:5"); }), HasSubstr("convdiff3d:N and arrow:N"));
  for (const char* spec :
       {"arrow", "arrow:", "arrow:0", "arrow:-4", "arrow:2.5", "arrow:ten", "arrow:20,000",
        "arrow:99999999999", "convdiff3d:1291", "laplace:1291"}) {
    EXPECT_THAT(faultOf([&] { generate(spec); }), HasSubstr("whole number from 1 to")) << spec;
  }
  EXPECT_THAT(faultOf([] { generateRows("convdiff3d:1000", 0, 1, 1e10); }), HasSubstr("memory"));
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
