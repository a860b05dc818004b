#pragma once

// What a parser hands on, whatever the format.

#include <complex>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace Ifpack2RSAI::io {

enum class Symmetry { general, symmetric, skew, hermitian };

/// What a Matrix Market file says of itself.
enum class Banner { none, coordinate, array };

struct Header {
  std::string file;       ///< As messages name it.
  std::int64_t line = 0;  ///< Where the sizes stand; 0 if the file does not state them.
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t entries = 0;  ///< As stored, so one triangle of a symmetric matrix.
  Symmetry symmetry = Symmetry::general;
  bool isComplex = false;
  Banner banner = Banner::none;
};

/// What a file is opened for.
struct Request {
  /// Given for a right-hand side, as it tells how a plain list is laid out. 0 for a matrix.
  std::int64_t vectorLength = 0;
  double memory = 0;              ///< Claims that need more bytes are refused.
  std::string variable;           ///< The user's choice among what the file holds, or empty.
  bool hasGlobalIndices = false;  ///< Indices are mere labels, which may exceed the size.
  bool mayBeOblong = false;       ///< A matrix need not be square.
  /// Up to so many vectors may stand as the rows of a table, in place of its columns.
  std::int64_t mostVectorsAsRows = 1;
};

/// Indices are as the file has them: only its end shows whether they count from 0 or from 1.
template <class Scalar>
struct Triplet {
  std::int32_t row;
  std::int32_t column;
  Scalar value;
};

using Entry = Triplet<std::complex<double>>;

/// Takes the entries in file order, a bounded batch at a time.
using EntrySink = std::function<void(const std::vector<Entry>&)>;

/// What is known once every entry has been read.
struct Findings {
  int firstIndex = 1;
  std::int64_t otherTriangleLine = 0;  ///< Where a symmetric file first crosses the diagonal.
};

/// What the user should hear of, gathered while reading.
struct Remarks {
  std::vector<std::string> notes;
  std::string comments;

  void note(const std::string& file, const std::string& text) {
    notes.push_back(file + ": " + text + '.');
  }
};

}  // namespace Ifpack2RSAI::io
