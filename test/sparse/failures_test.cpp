#include <cstdlib>

#include "support/allocations.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

TEST(AFailureOnOneRank, CallsTheOthersOffWhateverTheyWaitFor) {
  const Team team(*world());
  const int last = team.size() - 1;
  const std::function<void()> waits[] = {[] {},
                                         [&] { team.reduce({}); },
                                         [&] { team.exchange({}, {last}); },
                                         [&] {
                                           team.post({{last, {}}});
                                         },
                                         [&] { team.gather(std::vector{1}); },
                                         [&] { team.sumBefore(1); }};
  for (const auto& wait : waits) {
    const auto work = [&] {
      if (team.rank() == last) throw std::invalid_argument("the cause");
      wait();
    };
    EXPECT_THAT([&] { team.together(work); },
                ::testing::ThrowsMessage<std::invalid_argument>(::testing::StrEq("the cause")));
    EXPECT_EQ(sumOverRanks(*world(), 1), team.size());
  }
}

// MPI counts in int, so what is gathered must not go in one piece.
TEST(AGather, JoinsListsThatAreLongerThanOneMessage) {
  const std::size_t length = std::size_t{1} << 24;
  const std::vector<char> all =
      gatherAll(*world(), std::vector<char>(length, static_cast<char>(world()->getRank())));
  ASSERT_EQ(all.size(), length * world()->getSize());
  for (int rank = 0; rank < world()->getSize(); ++rank) {
    EXPECT_EQ(all[rank * length], rank);
    EXPECT_EQ(all[rank * length + length - 1], rank);
  }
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
