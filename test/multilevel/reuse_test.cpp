#include "support/dense_problems.hpp"
#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

using ::testing::Contains;
using ::testing::HasSubstr;

TEST(Reuse, KeepsThePatternsForNewValuesAndLetsThemGoWhenTheyNoLongerSuit) {
  const auto map = evenMap(2500);
  const auto M = multilevel(matrixOf(grid(50, 4, 1), map), {{"mlrsai: reuse", "pattern"}});
  const Statistics before = M->getStatistics();
  const auto similar = matrixOf(product(identity(2500), grid(50, 4, 1.5), 7), map);
  M->setMatrix(similar);
  M->compute();
  EXPECT_EQ(M->getStatistics().loops, 0);
  for (std::size_t l = 0; l + 1 < before.levels.size(); ++l) {
    EXPECT_EQ(M->getStatistics().levels.at(l).nnzM, before.levels[l].nnzM);
    EXPECT_EQ(M->getStatistics().levels.at(l).nnzP, before.levels[l].nnzP);
  }
  expectToSolveAsANewOneDoes(*M, similar);

  M->setMatrix(matrixOf(grid(50, 3.7), map));
  M->compute();
  EXPECT_THAT(M->getStatistics().fallbacks, Contains(HasSubstr("New levels")));
}

/// One preconditioner that is given one matrix after another.
class Sequence {
 public:
  explicit Sequence(const Entries& first, Options options = {})
      : map_(evenMap(first.rbegin()->first.first + 1)), options_(std::move(options)) {
    options_.emplace_back("mlrsai: reuse", "pattern");
    M_ = multilevel(matrixOf(first, map_), options_);
  }

  const Statistics& statistics() const { return M_->getStatistics(); }

  void expectToServeAsWellAsANewOne(const Entries& next) {
    const auto A = matrixOf(next, map_);
    M_->setMatrix(A);
    M_->compute();
    const int fresh = iterationsWith(*multilevel(A, options_), *A);
    EXPECT_LT(fresh, 100);
    EXPECT_LE(iterationsWith(*M_, *A), 1.5 * fresh + 2);
  }

 private:
  RCP<const Map> map_;
  Options options_;
  RCP<Mlrsai> M_;
};

TEST(Reuse, OfASystemKeepsTheLevelsThroughAMildChangeAndBearsAGreatOne) {
  const Matrix truss = floatingTruss(12), flow = stokes(12);
  const auto stepOf = [](const Matrix& A, int moving, double mass) {
    return entriesOf(A + Matrix::diagonal(A.rows(), [&](int i) { return i < moving ? mass : 0; }));
  };
  for (const Matrix* A : {&truss, &flow}) {
    Sequence sequence(stepOf(*A, 288, 0.01), {{"mlrsai: coarse size", "30"}});
    sequence.expectToServeAsWellAsANewOne(stepOf(*A, 288, 0.012));
    EXPECT_GE(sequence.statistics().levels.size(), 2);
    EXPECT_EQ(sequence.statistics().loops, 0);
    EXPECT_THAT(sequence.statistics().fallbacks, ::testing::IsEmpty());
    sequence.expectToServeAsWellAsANewOne(stepOf(*A, 288, 100));
    sequence.expectToServeAsWellAsANewOne(stepOf(*A, 288, 0.01));
    EXPECT_GE(sequence.statistics().levels.size(), 2);
  }
}

TEST(Reuse, NoticesThatASmallDiagonalWhichCarriedTheConstraintsHasGone) {
  // In these units the diagonal is small beside the rest of its row, and yet dominates its column.
  const Matrix units = Matrix::diagonal(432, [](int i) { return i < 288 ? 1 : 1e-3; });
  const auto soil = [&](double storage) { return entriesOf(units * stokes(12, -storage) * units); };
  Sequence sequence(soil(20), {{"mlrsai: coarse size", "30"}});
  sequence.expectToServeAsWellAsANewOne(soil(1e-3));
  EXPECT_THAT(sequence.statistics().fallbacks, Contains(HasSubstr("New levels:")));
}

TEST(Reuse, KeepsOneLevelOnlyForAsLongAsItsReasonHolds) {
  for (const double wind : {0.0, 0.5}) {
    Sequence sequence(grid(40, 100, wind));
    sequence.expectToServeAsWellAsANewOne(grid(40, 90, wind));
    EXPECT_EQ(sequence.statistics().levels.size(), 1);
    sequence.expectToServeAsWellAsANewOne(grid(40, 4, wind));
    EXPECT_GE(sequence.statistics().levels.size(), 2);
    EXPECT_THAT(sequence.statistics().fallbacks, Not(Contains(HasSubstr("One level"))));
  }
}

TEST(Reuse, LetsSmallChangesAddUpToNewLevels) {
  const auto gridWith = [](double across) { return entriesOf(floatingGrid(20, 1, across)); };
  Sequence sequence(gridWith(1), {{"mlrsai: coarse size", "30"}});
  for (int step = 1; step <= 12; ++step)
    sequence.expectToServeAsWellAsANewOne(gridWith(std::pow(0.7, step)));
}

TEST(Reuse, NoticesWeakCouplingsThatWeakenFurther) {
  using Faces = std::function<bool(GO, bool)>;
  const Faces alongY = [](GO, bool acrossX) { return !acrossX; },
              walls = [](GO place, bool) { return place % 10 == 4; };
  for (const Faces& isWeak : {alongY, walls}) {
    const auto matrixWith = [&](double weak) {
      constexpr GO side = 70;
      Entries A;
      for (GO i = 0; i < side * side; ++i) {
        const GO x = i % side, y = i / side;
        if (x == 0) A[{i, i}] += 1;
        if (x + 1 < side) join(A, i, i + 1, isWeak(x, true) ? weak : 1);
        if (y + 1 < side) join(A, i, i + side, isWeak(y, false) ? weak : 1);
      }
      return A;
    };
    Sequence sequence(matrixWith(0.1));
    for (const double weak : {1e-2, 1e-3, 1e-4, 1e-6})
      sequence.expectToServeAsWellAsANewOne(matrixWith(weak));
  }
}

TEST(Reuse, SpeaksOnlyOfTheLastCompute) {
  Sequence sequence(grid(30, 4));
  sequence.expectToServeAsWellAsANewOne(grid(30, 4, 20));
  EXPECT_THAT(sequence.statistics().fallbacks, Contains(HasSubstr("New levels")));
  sequence.expectToServeAsWellAsANewOne(grid(30, 4, 21));
  EXPECT_THAT(sequence.statistics().fallbacks, ::testing::IsEmpty());
}

}  // namespace Ifpack2RSAI::testing
