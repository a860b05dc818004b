#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>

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

// The fuzz target aborts where a parser breaks a promise, and lets other exceptions through.
TEST(MutatedFiles, AreReadWithinTheirBoundsOrRefusedWithAnInputError) {
  int seeds = 0;
  for (const auto& seed : std::filesystem::directory_iterator(FUZZ_SEEDS)) {
    const std::string original = concat(std::ifstream(seed.path()).rdbuf());
    std::mt19937 random(original.size());
    for (int trial = 0; trial < 1500; ++trial) {
      std::string text = original;
      for (int change = 0; change <= trial % 3; ++change) mutate(text, random);
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
      ASSERT_NO_THROW(LLVMFuzzerTestOneInput(bytes, text.size())) << text;
    }
    ++seeds;
  }
  EXPECT_GT(seeds, 0);
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
