#pragma once

#include <memory>

#include "io/formats/entries.hpp"
#include "io/formats/line_reader.hpp"

namespace Ifpack2RSAI::io {

/// One matrix in a text. Constructing it reads the header.
class Parser {
 public:
  virtual ~Parser() = default;

  const Header& header() const { return header_; }

  /// Reads the entries, once.
  virtual Findings read(const EntrySink& sink) = 0;

  /// After read(): turns to the right-hand side if the same text has one, with a new header.
  virtual bool advanceToRightHandSide() { return false; }

 protected:
  Header header_;
};

/// The parser for the format that the text shows. `vectorLength` is given for a right-hand side,
/// as it tells how a plain list of numbers is laid out, and is 0 for a matrix.
std::unique_ptr<Parser> openParser(const Source& text, std::int64_t vectorLength, Remarks& remarks);

/// Refuses sizes that are negative, over the limits, or more than the text has room for.
void checkClaims(const Header& header, const ByteSource& text);

/// Keeps a line for the user, within the limit for all of them.
void keepComment(std::string_view line, Remarks& remarks);

/// Checks entries against the header, and hands them on in batches.
class EntryWriter {
 public:
  EntryWriter(const Header& header, const LineReader& lines, const EntrySink& sink)
      : header_(header), lines_(lines), sink_(sink) {}

  void add(std::int64_t row, std::int64_t column, std::complex<double> value);
  Findings finish(Remarks& remarks);

 private:
  /// The first line with each of the indices that tell where counting starts.
  struct Extremes {
    std::int64_t zeroLine = 0;
    std::int64_t sizeLine = 0;
  };

  void checkIndex(std::int64_t index, std::int64_t size, const char* what, Extremes& seen) const;
  void checkDiagonal(std::complex<double> value) const;
  int firstIndex() const;

  const Header& header_;
  const LineReader& lines_;
  const EntrySink& sink_;
  std::vector<Entry> batch_;
  Extremes rows_;
  Extremes columns_;
  std::int64_t lowerLine_ = 0;
  std::int64_t upperLine_ = 0;
};

}  // namespace Ifpack2RSAI::io
