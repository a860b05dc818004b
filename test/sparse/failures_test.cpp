#include <cstdlib>

#include "support/allocations.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

TEST(AFailureOnOneRank, ReachesTheOthersByAnAgreementOrByTheNextReduction) {
  const Comm& comm = *world();
  const auto work = [&] {
    if (comm.getRank() == comm.getSize() - 1) throw std::invalid_argument("the cause");
  };
  int value = 1;
  const std::function<void()> ways[] = {[&] { together(comm, work); },
                                        [&] { maxInPlace(comm, Status(comm, work), value); }};
  for (const auto& way : ways) {
    EXPECT_THAT([&] { communicating(comm, way); },
                ::testing::ThrowsMessage<std::invalid_argument>(::testing::StrEq("the cause")));
    EXPECT_EQ(sumOverRanks(comm, 1), comm.getSize());
  }
}

TEST(AGather, JoinsListsOfDifferentLengthsInTheOrderOfTheRanks) {
  std::vector<int> expected;
  for (int rank = 0; rank < world()->getSize(); ++rank) expected.insert(expected.end(), rank, rank);
  const int rank = world()->getRank();
  EXPECT_EQ(gatherAll(*world(), std::vector<int>(rank, rank)), expected);
}

// test_out_of_memory.py runs this, and starts it again where a failure had to end the program.
TEST(OutOfMemory, DISABLED_AtEachLargeAllocationInTurn) {
  const char* const first = std::getenv("RSAI_FIRST_FAILURE");
  ASSERT_NE(first, nullptr);
  const auto A = matrixOf(grid(48, 4), evenMap(2304));
  RCP<PreconditionerBase<Tpetra::RowMatrix<double>>> M = rcp(new Rsai(A));
  if (std::getenv("RSAI_MULTILEVEL") != nullptr) M = rcp(new Mlrsai(A));
  const bool fails = world()->getRank() == world()->getSize() - 1;
  for (int number = std::atoi(first);; ++number) {
    if (fails) std::cout << "failing " << number << std::endl;
    std::string message;
    try {
      const FailingAllocation failure(fails ? number : -1);
      M->compute();
    } catch (const std::runtime_error& error) {
      message = error.what();
    }
    if (sumOverRanks(*world(), message.empty() ? 0 : 1) == 0) break;
    EXPECT_THAT(message, ::testing::HasSubstr("memory"));
  }
  EXPECT_LT(iterationsWith(*M, *A), 100);
}

}  // namespace Ifpack2RSAI::testing
