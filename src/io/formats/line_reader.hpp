#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/formats/byte_source.hpp"

namespace Ifpack2RSAI::io {

/// The lines of a text, whatever its line ends, with UTF-16 and UTF-32 turned into UTF-8.
class LineReader {
 public:
  /// Refuses what is plainly no data of ours: nothing at all, a web page, a binary file.
  explicit LineReader(const Source& source);

  /// Moves to the next line. False at the end, where number() stays that of the last line.
  bool next();

  /// Valid until the next call of next() or preview().
  std::string_view line() const { return line_; }
  std::int64_t number() const { return number_; }
  bool lineHasNewline() const { return lineHasNewline_; }

  /// The next few thousand bytes, left unread.
  std::string_view preview();

  const ByteSource& source() const { return *source_; }
  const std::string& name() const { return source_->name(); }

  /// Throws an InputError that names the current line.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  bool fill();
  void unifyLineEnds(std::size_t from);

  Source source_;
  std::string buffer_;
  std::size_t unread_ = 0;  // Where in buffer_ the next line starts.
  std::string_view line_;
  std::int64_t number_ = 0;
  bool lineHasNewline_ = true;
  bool followsReturn_ = false;
};

}  // namespace Ifpack2RSAI::io
