#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <random>

#include "scratch_files.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

namespace fs = std::filesystem;

class Output : public WithScratchFiles {
 protected:
  static bool isRoot() { return world()->getRank() == 0; }
};

TEST_F(Output, HasTheSameBytesForAnyRanksAndMap) {
  for (const Rows rows : {Rows::inBlocks, Rows::dealtBackwardsFromOne}) {
    writeEntries(pathOf("A"), 3, {{{1, 3}, 0.1}, {{1, 1}, -2}, {{3, 2}, 1e100}}, rows);
    EXPECT_EQ(load("A"), general +
                             "3 3 3\n1 1 -2.0000000000000000e+00\n1 3 1.0000000000000001e-01\n"
                             "3 2 1.0000000000000000e+100\n");
    writeColumns(pathOf("x"), {{1, 2}, {3, 0}}, rows);
    EXPECT_EQ(load("x"), array +
                             "2 2\n1.0000000000000000e+00\n2.0000000000000000e+00\n"
                             "3.0000000000000000e+00\n0.0000000000000000e+00\n");
  }
  EXPECT_EQ(listing(), "A x ");
}

TEST_F(Output, RestoresRandomValuesExactlyOverSeveralWindowsOfRows) {
  constexpr long n = 20000;
  std::mt19937 random(3);
  Entries entries;
  Columns x(1);
  for (long row = 1; row <= n; ++row) {
    const int exponent = static_cast<int>(random() % 2000) - 1000;
    x[0].push_back(std::ldexp(std::normal_distribution<double>()(random), exponent));
    entries[{1 + random() % n, 1 + random() % n}] = x[0].back();
  }
  writeEntries(pathOf("A"), n, entries, Rows::dealtBackwardsFromOne);
  EXPECT_TRUE(readSystem(pathOf("A")).A == entries);
  writeColumns(pathOf("x.gz"), x, Rows::inBlocks);
  EXPECT_THAT(load("x.gz"), testing::StartsWith("\x1f\x8b"));
  EXPECT_TRUE(readVectors(pathOf("x.gz"), n).b == x);
}

TEST_F(Output, LeavesTheOlderFileWhenTheDiskFillsUp) {
  save("older", "x");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{100000, usual.rlim_max};
  const auto usualHandler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string fault =
      faultOf([&] { writeColumns(pathOf("x"), {std::vector<double>(40000)}, Rows::inBlocks); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, usualHandler);

  EXPECT_EQ(fault, "x: cannot be written: File too large");
  EXPECT_EQ(load("x"), "older");
  EXPECT_EQ(listing(), "x ");
}

TEST_F(Output, IsCheckedWithoutATrace) {
  checkWritable(save("older"), world());
  checkWritable(pathOf("new"), world());
  EXPECT_EQ(load("file"), "older");
  EXPECT_EQ(listing(), "file ");
}

TEST_F(Output, ThatCannotBeWrittenIsNamedOnEveryRank) {
  const auto faultAt = [&](const std::string& path) {
    return faultOf([&] { checkWritable(path, world()); });
  };
  EXPECT_EQ(faultAt(pathOf("absent/x")), "absent/x: cannot be written: No such file or directory");
  EXPECT_EQ(faultAt(pathOf(".")), ".: cannot be written: Is a directory");
  EXPECT_EQ(faultAt(save("") + "/x"), "file/x: cannot be written: Not a directory");
  EXPECT_THAT(faultAt(pathOf(std::string(300, 'x'))), HasSubstr("too long"));
  EXPECT_THAT(faultAt(""), HasSubstr("empty"));
}

TEST_F(Output, KeepsLinksAndPermissions) {
  const std::string target = save("older");
  if (isRoot()) {
    fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("file", pathOf("link"));
  }
  writeTextFile(pathOf("link"), "newer", world());
  EXPECT_EQ(load("file"), "newer");
  if (!isRoot()) return;
  EXPECT_TRUE(fs::is_symlink(pathOf("link")));
  EXPECT_EQ(fs::status(target).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Output, GoesStraightIntoAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  writeTextFile("/dev/fd/" + std::to_string(ends[1]), "text", world());
  close(ends[1]);
  std::array<char, 8> got{};
  EXPECT_EQ(::read(ends[0], got.data(), got.size()), isRoot() ? 4 : 0);
  EXPECT_STREQ(got.data(), isRoot() ? "text" : "");
  close(ends[0]);
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
