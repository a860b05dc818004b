#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "column/dense_matrix.hpp"
#include "column/lanes.hpp"
#include "support/dense_factor.hpp"

namespace Ifpack2RSAI::testing {
namespace {

Dense zeros(std::size_t n) { return {n, std::vector<Complex>(n)}; }

Dense randomMatrix(unsigned seed, std::size_t n, std::size_t perColumn, bool isComplex) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> part(-1, 1);
  Dense A = zeros(n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t t = 0; t < perColumn; ++t) {
      A[j][random() % n] = Complex{part(random), isComplex ? part(random) : 0};
    }
    A[j][j] += 2;
  }
  return A;
}

std::vector<Complex> residualOf(const Dense& A, const Dense& M, std::size_t k) {
  std::vector<Complex> r(A.size());
  r[k] = -1;
  for (std::size_t j = 0; j < A.size(); ++j) {
    for (std::size_t i = 0; M[k][j] != 0.0 && i < A.size(); ++i) r[i] += A[j][i] * M[k][j];
  }
  return r;
}

Complex dot(const std::vector<Complex>& a, const std::vector<Complex>& b) {
  Complex sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += std::conj(a[i]) * b[i];
  return sum;
}

double normOf(const std::vector<Complex>& x) { return std::sqrt(dot(x, x).real()); }

double distance(const Dense& A, const Dense& B) {
  double largest = 0;
  for (std::size_t j = 0; j < A.size(); ++j) {
    for (std::size_t i = 0; i < A.size(); ++i) {
      const double difference = std::abs(A[j][i] - B[j][i]);
      largest = difference <= largest ? largest : std::isnan(difference) ? HUGE_VAL : difference;
    }
  }
  return largest;
}

std::ptrdiff_t entriesOf(const std::vector<Complex>& line) {
  return std::count_if(line.begin(), line.end(), [](Complex x) { return x != 0.0; });
}

ColumnSettings settingsOf(GrowthRule growth, double epsilon, int c, int lmax, DropRule dropRule) {
  return {growth, epsilon, c, lmax, dropRule};
}

ColumnSettings anySettings(DropRule dropRule) {
  return settingsOf(*rc::gen::element(GrowthRule::rsai, GrowthRule::spai, GrowthRule::psai),
                    *rc::gen::element(0.01, 0.1, 0.3), *rc::gen::element(1, 2, 3, 5),
                    *rc::gen::element(0, 1, 2, 4), dropRule);
}

template <class Scalar>
struct Engine : ::testing::Test {
  static constexpr double tolerance = sizeof(Real<Scalar>) == sizeof(float) ? 1e-4 : 1e-11;

  static Dense anyMatrix() {
    return randomMatrix(*rc::gen::arbitrary<unsigned>(), *rc::gen::element(1, 7, 20, 30),
                        *rc::gen::element(1, 2, 4), isComplex<Scalar>);
  }
};
using Scalars = ::testing::Types<float, double, Kokkos::complex<float>, Kokkos::complex<double>>;
TYPED_TEST_SUITE(Engine, Scalars, );

TYPED_TEST(Engine, FindsTheKnownInverseOfABidiagonalMatrix) {
  const Complex z = isComplex<TypeParam> ? Complex(0.3, 0.6) : Complex(0.7);
  const int n = 12;
  Dense A = zeros(n), inverse = zeros(n);
  for (int j = 0; j < n; ++j) {
    A[j][j] = 1;
    if (j > 0) A[j][j - 1] = -z;
    for (int i = 0; i <= j; ++i) inverse[j][i] = std::pow(z, j - i);
  }
  for (const GrowthRule growth : {GrowthRule::rsai, GrowthRule::spai, GrowthRule::psai}) {
    const auto built = invert<TypeParam>(A, settingsOf(growth, 1e-4, 3, 2 * n, DropRule::none));
    EXPECT_LT(distance(built.M, inverse), this->tolerance);
    EXPECT_EQ(built.missed, 0);
  }
}

TYPED_TEST(Engine, LeavesEachResidualOrthogonalToTheColumnsItUsed) {
  EXPECT_TRUE(rc::check([&] {
    const Dense A = this->anyMatrix();
    const Dense M = invert<TypeParam>(A, anySettings(DropRule::none)).M;
    for (std::size_t k = 0; k < A.size(); ++k) {
      const std::vector<Complex> r = residualOf(A, M, k);
      for (std::size_t j = 0; j < A.size(); ++j) {
        RC_ASSERT(M[k][j] == 0.0 || std::abs(dot(A[j], r)) < 10 * this->tolerance);
      }
    }
  }));
}

TYPED_TEST(Engine, ReportsTheTrueResidualAfterDropping) {
  EXPECT_TRUE(rc::check([&] {
    const Dense A = this->anyMatrix();
    const DenseInverse built = invert<TypeParam>(A, anySettings(DropRule::adaptive));
    for (std::size_t k = 0; k < A.size(); ++k) {
      RC_ASSERT(std::abs(built.residuals[k] - normOf(residualOf(A, built.M, k))) < this->tolerance);
    }
  }));
}

TYPED_TEST(Engine, GrowsTheFactorThatItsDefinitionGives) {
  const std::tuple<double, int, int> settings[] = {{0.1, 3, 2}, {0.3, 1, 5}, {0.01, 5, 4}};
  unsigned seed = 0;
  for (const auto& [epsilon, c, lmax] : settings) {
    const Matrix A = randomDefinite(40, ++seed, isComplex<TypeParam>);
    const Matrix expected = referenceFactor(A, epsilon, c, lmax);
    for (const Place place : {Place::host, Place::device}) {
      const Matrix G = factor<TypeParam>(A, epsilon, c, lmax, place);
      EXPECT_EQ(gap(G.pattern(), expected.pattern()), 0) << "c = " << c;
      EXPECT_LT(gap(G, expected), this->tolerance) << "c = " << c;
    }
  }
}

TYPED_TEST(Engine, OfTheDeviceAgreesWithTheReferenceKernel) {
  EXPECT_TRUE(rc::check([&] {
    const Dense A = this->anyMatrix();
    ColumnSettings settings = anySettings(*rc::gen::element(DropRule::adaptive, DropRule::none));
    settings.growth = GrowthRule::rsai;
    settings.rescueAfter = *rc::gen::element(1, 100);
    const DenseInverse device = invert<TypeParam>(A, settings, Place::device);
    settings.kernel = KernelChoice::reference;
    const DenseInverse reference = invert<TypeParam>(A, settings);
    RC_ASSERT(device.leftToHost == 0);
    RC_ASSERT(device.missed == reference.missed);
    RC_ASSERT(distance(device.M, reference.M) < 10 * this->tolerance);
  }));
}

TYPED_TEST(Engine, FindsTheInverseCholeskyFactorWhereThePatternIsFull) {
  const Matrix A = randomDefinite(40, 4, isComplex<TypeParam>);
  EXPECT_LT(gap(factor<TypeParam>(A, 0, 3, 40), A.cholesky().value().inverse()), this->tolerance);
}

RC_GTEST_PROP(Rsai, StaysWithinTheBoundOfTheTheorem, (unsigned seed)) {
  const Dense A = randomMatrix(seed, 60, 2, false);
  const int c = *rc::gen::element(1, 2, 3), lmax = *rc::gen::element(0, 1, 2, 3);
  std::ptrdiff_t g = 0;
  for (std::size_t i = 0; i < A.size(); ++i) {
    g = std::max(g, std::count_if(A.begin(), A.end(), [&](const auto& a) { return a[i] != 0.0; }));
  }
  const auto built = invert<double>(A, settingsOf(GrowthRule::rsai, 0, c, lmax, DropRule::none));
  for (const auto& column : built.M) RC_ASSERT(entriesOf(column) <= g * c * lmax + 1);
}

RC_GTEST_PROP(FastKernel, AgreesWithTheReferenceKernel, (unsigned seed)) {
  const Dense A = randomMatrix(seed, 30, 4, true);
  ColumnSettings settings = anySettings(DropRule::adaptive);
  const Dense fast = invert<Kokkos::complex<double>>(A, settings).M;
  settings.kernel = KernelChoice::reference;
  RC_ASSERT(distance(fast, invert<Kokkos::complex<double>>(A, settings).M) < 1e-10);
}

TEST(FastKernel, FindsTheKnownInverseWhereMostBlocksOfTheGramMatrixAreZero) {
  const int n = 50;
  Dense A = zeros(n), inverse = zeros(n);
  for (int j = 0; j < n; ++j) {
    A[j][j] = 2;
    if (j > 0) A[j][j - 1] = A[j - 1][j] = -1;
    for (int i = 0; i <= j; ++i) inverse[j][i] = inverse[i][j] = (i + 1.0) * (n - j) / (n + 1);
  }
  const auto built = invert<double>(A, settingsOf(GrowthRule::psai, 1e-6, 3, n, DropRule::none));
  EXPECT_LT(distance(built.M, inverse), 1e-9);
  EXPECT_EQ(built.qrFallbacks, 0);
}

TEST(FastKernel, TurnsToQrWhereTheNormalEquationsAreSingular) {
  const double delta = 1e-9;
  const Dense A = {{1, 1}, {1, 1 + delta}};
  const Dense inverse = {{(1 + delta) / delta, -1 / delta}, {-1 / delta, 1 / delta}};
  const auto built = invert<double>(A, settingsOf(GrowthRule::rsai, 0.1, 3, 5, DropRule::none));
  EXPECT_GT(built.qrFallbacks, 0);
  EXPECT_LT(distance(built.M, inverse) * delta, 1e-5);
}

TEST(DeviceKernel, RefinesADoubtfulColumnAndLeavesASingularOneToTheHost) {
  for (const auto& [delta, left] : {std::pair(1e-3, 0), {1e-9, 2}}) {
    const Dense A = {{1, 1}, {1, 1 + delta}};
    const Dense inverse = {{(1 + delta) / delta, -1 / delta}, {-1 / delta, 1 / delta}};
    const auto built =
        invert<double>(A, settingsOf(GrowthRule::rsai, 0.1, 3, 5, DropRule::none), Place::device);
    EXPECT_EQ(built.leftToHost, left);
    EXPECT_LT(distance(built.M, inverse) * delta, 1e-14 / delta);
  }
}

TEST(DeviceKernel, TakesColumnsOfUpTo128EntriesAndLeavesLongerOnesToTheHost) {
  // Each hub's column of the inverse is full within its own block.
  const std::size_t ends[] = {0, 10, 35, 95, 223, 352}, n = 352;
  Dense A = zeros(n);
  for (std::size_t b = 1; b < std::size(ends); ++b) {
    const std::size_t hub = ends[b - 1];
    for (std::size_t j = hub; j < ends[b]; ++j)
      A[j][j] = 1, A[j][hub] = A[hub][j] = j == hub ? 1 : 0.15;
  }
  const ColumnSettings settings = settingsOf(GrowthRule::rsai, 0.2, 1, 3, DropRule::none);
  const auto built = invert<double>(A, settings, Place::device);
  EXPECT_EQ(built.leftToHost, 1);
  for (std::size_t b = 1; b < std::size(ends); ++b) {
    EXPECT_EQ(entriesOf(built.M[ends[b - 1]]), ends[b] - ends[b - 1]);
    EXPECT_LT(normOf(residualOf(A, built.M, ends[b - 1])), 1e-12);
  }
}

TEST(FastKernel, SolvesAlikeInRegistersOfAnySize) {
  using ::testing::DoubleNear;
  const Dense A = randomMatrix(1, 37, 37, false);
  const std::vector<double> widest = solveInRegisters(A, widestRegisterBytes());
  EXPECT_THAT(solveInRegisters(A, 16), ::testing::Pointwise(DoubleNear(1e-9), widest));
  if (widestRegisterBytes() == 64) {
    EXPECT_EQ(solveInRegisters(A, 32), widest);
  }
}

TEST(Dropping, AtAFixedToleranceLeavesOnlyLargerEntries) {
  ColumnSettings settings = settingsOf(GrowthRule::rsai, 0.05, 3, 4, DropRule::fixed);
  settings.dropTolerance = 0.02;
  for (const auto& column : invert<double>(randomMatrix(2, 40, 4, false), settings).M) {
    for (const Complex& m : column) EXPECT_TRUE(m == 0.0 || std::abs(m) > 0.02) << m;
  }
}

TEST(Dropping, NeverEmptiesAColumn) {
  ColumnSettings settings = settingsOf(GrowthRule::rsai, 0.05, 3, 4, DropRule::fixed);
  settings.dropTolerance = 1e9;
  for (const auto& column : invert<double>(randomMatrix(2, 40, 4, false), settings).M) {
    EXPECT_GT(entriesOf(column), 0);
  }
}

TEST(Columns, ThatOutgrowTheWorkspaceAreFinishedAndSoAreThoseAroundThem) {
  // Each hub's column of the inverse is full within its own block. The others are done at once.
  const std::size_t n = 900;
  Dense A = zeros(n);
  std::vector<std::size_t> entries(n, 1);
  for (std::size_t j = 0; j < n; ++j) A[j][j] = 1;
  for (const auto& [begin, end] : {std::pair<std::size_t, std::size_t>{0, 300}, {300, n}}) {
    const std::size_t hub = (begin + end) / 2;
    for (std::size_t j = begin; j < end; ++j) A[j][hub] = A[hub][j] = j == hub ? 1 : 0.02;
    entries[hub] = end - begin;
  }
  const auto built = invert<double>(A, settingsOf(GrowthRule::rsai, 0.1, 1, 3, DropRule::none));
  for (std::size_t k = 0; k < n; ++k) {
    EXPECT_EQ(entriesOf(built.M[k]), entries[k]) << k;
    EXPECT_LT(normOf(residualOf(A, built.M, k)), entries[k] > 1 ? 1e-12 : 0.02) << k;
  }
}

TEST(AColumn, StopsAtTheLimitOnItsSizeAndIsCounted) {
  ColumnSettings settings = settingsOf(GrowthRule::rsai, 0, 3, 10, DropRule::none);
  settings.maxEntries = 5;
  const auto built = invert<double>(randomMatrix(3, 20, 20, false), settings);
  EXPECT_EQ(built.limited, 20);
  for (const auto& column : built.M) EXPECT_EQ(entriesOf(column), 5);
}

}  // namespace
}  // namespace Ifpack2RSAI::testing

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
