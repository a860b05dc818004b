#include "io/formats/limits.hpp"

#include "io/formats/system_reader.hpp"
#include "io/formats/text.hpp"
#include "scratch_files.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

/// A start, and then one piece over and over, as a small compressed file can hold it.
class Endless : public ByteSource {
 public:
  Endless(std::string start, const std::string& piece)
      : ByteSource("file"), pending_(std::move(start)) {
    while (block_.size() < 65536) block_ += piece;
  }

  std::size_t bytesGiven() const { return bytesGiven_; }

 private:
  std::size_t produce(char* bytes, std::size_t capacity) override {
    if (pending_.empty()) pending_ = block_;
    const std::size_t count = pending_.copy(bytes, capacity);
    pending_.erase(0, count);
    bytesGiven_ += count;
    return count;
  }

  std::string pending_;
  std::string block_;
  std::size_t bytesGiven_ = 0;
};

class Limits : public WithScratchFiles {};

TEST_F(Limits, StopAnEndlessFileWithinSomeMegabytes) {
  const std::vector<std::pair<std::string, std::string>> files = {
      {"", "\n"},
      {general + "1 1 1\n1 1 1\n", "\n"},
      {"row,col,value\n1,1,1\n", ",,\n"},
      {general, "% " + std::string(999, '7') + '\n'},
      {"", "1 "},
      {"%", "x"}};
  for (const auto& [start, piece] : files) {
    const auto file = std::make_shared<Endless>(start, piece);
    const auto readAll = [&] { SystemReader(file, {0, 1e9, ""}).read([](const auto&) {}, [] {}); };
    EXPECT_THAT(faultOf(readAll), HasSubstr("over the limit")) << start << piece;
    EXPECT_LT(file->bytesGiven(), 70'000'000U);
  }
}

TEST_F(Limits, LeaveRoomForAllEmptyRowsOfASpreadsheet) {
  std::string text = "row,col,value\n1,1,7\n";
  for (int row = 0; row < 1 << 20; ++row) text += ",,\n";
  EXPECT_EQ(read(text).A, (Entries{{{1, 1}, 7}}));
}

TEST_F(Limits, LeaveRoomForALongVectorOnOneLine) {
  const std::string value = "1.2500000000000000000000000000000000000000000000e+00 ";
  const std::size_t length = limits::lineBytes / value.size() + 10000;
  std::string text;
  for (std::size_t row = 0; row < length; ++row) text += value;
  EXPECT_TRUE(readVectors(save(text), static_cast<long>(length)).b ==
              Columns{std::vector<double>(length, 1.25)});
}

TEST_F(Limits, BoundTheKeysAndTheDepthOfAParameterFile) {
  const auto faultWith = [&](const std::string& text) {
    return faultOf([&] { readParameterFile(save(text), world()); });
  };
  std::string xml = "<ParameterList>\n";
  std::string yaml;
  for (std::size_t key = 0; key <= limits::parameters; ++key) {
    xml += concat("<Parameter name='k", key, "' value='1'/>\n");
    yaml += concat('k', key, ": 1\n");
  }
  EXPECT_THAT(faultWith(xml + "</ParameterList>"), HasSubstr("a limit of 20000 keys"));
  EXPECT_THAT(faultWith(yaml), HasSubstr("a limit of 20000 keys"));
  EXPECT_THAT(faultWith("a: " + std::string(1000, '[')), HasSubstr("nested deeper"));
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
