#include <gtest/gtest.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>

#include "dump_samples.hpp"
#include "io/formats/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size);

namespace Ifpack2RSAI::io::test {
namespace {

void mutate(std::string& text, std::mt19937& random) {
  static const std::vector<std::string> pieces = {"0",  "1",  "9", "-",    "+",         ".",
                                                  ",",  "E",  "P", "(",    ")",         " ",
                                                  "\n", "\"", "%", "\xA0", "2147483647"};
  const std::size_t at = random() % (text.size() + 1);
  const std::size_t erased = random() % 3;
  text.replace(at, erased, random() % 4 == 0 ? "" : pieces[random() % pieces.size()]);
}

/// Keeps the length, or else a binary file would seldom get past its first check.
void mutateBytes(std::string& bytes, std::mt19937& random) {
  constexpr std::array<unsigned, 8> edges = {0, 1, 2, 3, 8, 0x7F, 0x80, 0xFF};
  bytes[random() % bytes.size()] =
      static_cast<char>(random() % 2 == 0 ? edges.at(random() % edges.size()) : random());
}

// The fuzz target aborts where a parser breaks a promise, and lets other exceptions through.
void tryMutations(const std::string& original, void (*change)(std::string&, std::mt19937&)) {
  std::mt19937 random(original.size());
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = original;
    for (int changes = 0; changes <= trial % 3; ++changes) change(text, random);
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
    ASSERT_NO_THROW(LLVMFuzzerTestOneInput(bytes, text.size())) << text;
  }
}

TEST(MutatedTexts, AreReadWithinTheirBoundsOrRefusedWithAnInputError) {
  int seeds = 0;
  for (const auto& seed : std::filesystem::directory_iterator(FUZZ_SEEDS)) {
    tryMutations(concat(std::ifstream(seed.path()).rdbuf()), mutate);
    ++seeds;
  }
  EXPECT_GT(seeds, 0);
}

TEST(MutatedBinaryFiles, AreReadWithinTheirBoundsOrRefusedWithAnInputError) {
  for (const std::string& seed : sample::all()) tryMutations(seed, mutateBytes);
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
