#include <gtest/gtest.h>
#include <Tpetra_Core.hpp>

// Every rank runs every test. Ranks other than 0 print only their failures.
int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  if (Tpetra::getDefaultComm()->getRank() != 0) GTEST_FLAG_SET(brief, true);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
