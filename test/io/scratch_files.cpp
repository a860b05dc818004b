#include "scratch_files.hpp"

#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>

#include "io/formats/text.hpp"
#include "io/ranks.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

std::string fromRoot(const std::function<std::string()>& work) {
  std::string text;
  onRoot(*world(), "test", [&] { text = work(); });
  broadcast(*world(), text);
  return text;
}

std::string widened(const std::string& text, std::size_t zerosBefore, std::size_t zerosAfter) {
  std::string wide;
  for (const char c : text) wide.append(zerosBefore, '\0').append(1, c).append(zerosAfter, '\0');
  return wide;
}

}  // namespace

WithScratchFiles::WithScratchFiles()
    : folder_(fromRoot([] {
        std::string pattern = fs::temp_directory_path() / "rsai-io-XXXXXX";
        if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("No scratch folder.");
        return pattern;
      })) {}

WithScratchFiles::~WithScratchFiles() {
  std::error_code ignored;
  if (world()->getRank() == 0) fs::remove_all(folder_, ignored);
}

std::string WithScratchFiles::save(const std::string& bytes, const std::string& name) const {
  if (world()->getRank() == 0) std::ofstream(pathOf(name), std::ios::binary) << bytes;
  return pathOf(name);
}

std::string WithScratchFiles::load(const std::string& name) const {
  return fromRoot([&] { return concat(std::ifstream(pathOf(name), std::ios::binary).rdbuf()); });
}

std::string WithScratchFiles::listing() const {
  return fromRoot([&] {
    std::set<std::string> names;
    for (const auto& item : fs::directory_iterator(folder_)) names.insert(item.path().filename());
    std::string text;
    for (const std::string& name : names) text += name + ' ';
    return text;
  });
}

std::string WithScratchFiles::faultOf(const std::function<void()>& work) const {
  std::string message = "no fault";
  try {
    work();
  } catch (const InputError& error) {
    message = error.what();
  }
  EXPECT_EQ(message, fromRoot([&] { return message; }));
  return replaced(message, folder_ + '/', "");
}

std::string WithScratchFiles::faultIn(const std::string& bytes) const {
  return faultOf([&] { read(bytes); });
}

std::ostream& operator<<(std::ostream& out, const Form& form) { return out << form.name; }

PlainSystem readThroughPipe(const std::string& bytes) {
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe(ends.data()), 0);
  EXPECT_EQ(write(ends[1], bytes.data(), bytes.size()), static_cast<ssize_t>(bytes.size()));
  close(ends[1]);
  PlainSystem system = readSystem(concat("/dev/fd/", ends[0]));
  close(ends[0]);
  return system;
}

void expectNote(const PlainSystem& system, const std::string& note) {
  if (note.empty()) {
    EXPECT_EQ(system.notes, "");
  } else {
    EXPECT_THAT(system.notes, HasSubstr(note));
  }
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::vector<Form> savedForms(const std::string& text) {
  const std::string crlf = replaced(text, "\n", "\r\n");
  return {
      {"Clean", text},
      {"Crlf", crlf},
      {"CarriageReturnsOnly", replaced(text, "\n", "\r")},
      {"DoubledCarriageReturns", replaced(text, "\n", "\r\r\n")},
      {"ByteOrderMark", "\xEF\xBB\xBF" + text},
      {"Utf16LittleEndian", "\xFF\xFE" + widened(crlf, 0, 1)},
      {"Utf16BigEndian", "\xFE\xFF" + widened(text, 1, 0)},
      {"Utf16WithoutMark", widened(text, 0, 1)},
      {"Utf32", "\xFF\xFE\0\0"s + widened(text, 0, 3)},
      {"BlankLines", "\n \n" + replaced(text, "\n", "\n\n") + "\t\n"},
      {"TrailingSpaces", replaced(text, "\n", "  \t\n")},
      {"NoLastNewline", text.substr(0, text.size() - 1)},
      {"DosEndMark", crlf + '\x1a'},
  };
}

}  // namespace Ifpack2RSAI::io::test
