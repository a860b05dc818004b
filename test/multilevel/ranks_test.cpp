#include <Tpetra_Details_Behavior.hpp>

#include "support/collective_counter.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

/// Joints on a cubic lattice, joined by chains of three nodes. The joints are numbered first.
inline Entries framework(GO side) {
  Entries A = {{{0, 0}, 1}};
  GO next = side * side * side;
  for (const GO stride : {GO{1}, side, side * side}) {
    for (GO joint = 0; joint < side * side * side; ++joint) {
      if (joint / stride % side + 1 == side) continue;
      join(A, joint, next, 1);
      join(A, next, next + 1, 1);
      join(A, next + 1, next + 2, 1);
      join(A, next + 2, joint + stride, 1);
      next += 3;
    }
  }
  return A;
}

inline double imbalanceOf(const Statistics::PerRank& count) {
  return static_cast<double>(count.max * world()->getSize()) / static_cast<double>(count.total);
}

TEST(LevelsOnAnyRanks, AreNoLargerInAMeshersNumberingThanOnOne) {
  const Entries A = framework(7);
  const GO n = A.rbegin()->first.first + 1;
  const auto secondLevelOn = [&](const RCP<const Comm>& comm) {
    return multilevel(matrixOf(A, evenMap(n, comm)))->getStatistics().levels.at(1).rows;
  };
  EXPECT_EQ(secondLevelOn(alone()), 7 * 7 * 7);
  EXPECT_EQ(secondLevelOn(world()), 7 * 7 * 7);
}

TEST(LevelsOnAnyRanks, ShareTheWorkEvenlyInARandomNumbering) {
  for (const double wind : {0.0, 1.0}) {
    const Statistics s =
        multilevel(matrixOf(grid(120, 4, wind), shuffledMap(14400, 1)))->getStatistics();
    EXPECT_LT(imbalanceOf(s.setUpWork), 1.25) << "wind " << wind;
    // The smallest levels lie on fewer ranks, and count for much in so small a system.
    EXPECT_LT(imbalanceOf(s.cycle.work), 1.4) << "wind " << wind;
    std::int64_t read = 0;
    for (const Statistics::Level& level : s.levels) read += level.entriesRead;
    EXPECT_EQ(s.cycle.work.total, read);
  }
}

TEST(LevelsOnAnyRanks, TakeUnderAHundredCollectiveCallsEach) {
  if (Tpetra::Details::Behavior::debug()) GTEST_SKIP() << "Tpetra's debug mode adds its own";
  for (const double wind : {0.0, 1.0}) {
    Mlrsai M(matrixOf(grid(100, 4, wind), evenMap(10000)));
    const int calls = collectivesIn([&] { M.compute(); });
    EXPECT_LT(calls, 100 * M.getStatistics().levels.size()) << "wind " << wind;
  }
}

}  // namespace Ifpack2RSAI::testing
