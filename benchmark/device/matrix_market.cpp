#include "matrix_market.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>

#include "io/input_error.hpp"

namespace Ifpack2RSAI::device_bench {

MatrixMarketFile::MatrixMarketFile(const std::string& path, Form form) : path_(path), file_(path) {
  if (!std::getline(file_, line_)) throw io::InputError(path, "cannot be read");
  const std::string start =
      std::string("%%MatrixMarket matrix ") + (form == Form::array ? "array" : "coordinate");
  line_.erase(line_.find_last_not_of(" \r") + 1);
  if (line_ != start + " real general" && line_ != start + " integer general") {
    fail("expected \"" + start + " real general\"");
  }
  constexpr std::int64_t most = std::numeric_limits<std::int32_t>::max();
  nextLine();
  rows_ = nextInteger(1, most);
  columns_ = nextInteger(1, most);
  if (form == Form::coordinate) entries_ = nextInteger(0, most * most);
}

io::LocalRows<double> MatrixMarketFile::readSparse(io::RowRange own) {
  struct Entry {
    std::int32_t row, column;
    double value;
  };
  std::vector<Entry> entries;
  for (std::int64_t k = 0; k < entries_; ++k) {
    nextLine();
    const auto row = static_cast<std::int32_t>(nextInteger(1, rows_) - 1);
    const auto column = static_cast<std::int32_t>(nextInteger(1, columns_) - 1);
    const double value = nextNumber();
    if (own.contains(row)) entries.push_back({row, column, value});
  }
  const auto isBefore = [](const Entry& a, const Entry& b) {
    return a.row != b.row ? a.row < b.row : a.column < b.column;
  };
  if (!std::is_sorted(entries.begin(), entries.end(), isBefore)) {
    std::stable_sort(entries.begin(), entries.end(), isBefore);
  }

  io::LocalRows<double> result{rows_, columns_, own, std::vector<std::size_t>(own.size() + 1), {}};
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (k > 0 && !isBefore(entries[k - 1], entries[k])) {
      result.cells.back().value += entries[k].value;
    } else {
      result.cells.push_back({entries[k].column, entries[k].value});
      ++result.starts[entries[k].row - own.first + 1];
    }
  }
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  return result;
}

std::vector<double> MatrixMarketFile::readDense(io::RowRange own) {
  std::vector<double> values;
  for (std::int64_t k = 0; k < rows_ * columns_; ++k) {
    nextLine();
    const double value = nextNumber();
    if (own.contains(k % rows_)) values.push_back(value);
  }
  return values;
}

void MatrixMarketFile::nextLine() {
  do {
    if (!std::getline(file_, line_)) fail("the file ends too soon");
    ++lineNumber_;
  } while (line_.empty() || line_[0] == '%');
  cursor_ = line_.c_str();
}

double MatrixMarketFile::nextNumber() {
  char* end = nullptr;
  const double value = std::strtod(cursor_, &end);
  if (end == cursor_ || !std::isfinite(value)) fail("expected a finite number");
  cursor_ = end;
  return value;
}

std::int64_t MatrixMarketFile::nextInteger(std::int64_t least, std::int64_t most) {
  char* end = nullptr;
  const std::int64_t value = std::strtoll(cursor_, &end, 10);
  if (end == cursor_ || value < least || value > most) {
    fail("expected a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  cursor_ = end;
  return value;
}

void MatrixMarketFile::fail(const std::string& cause) const {
  throw io::InputError(path_, lineNumber_, cause);
}

}  // namespace Ifpack2RSAI::device_bench
