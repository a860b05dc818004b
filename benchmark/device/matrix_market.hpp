#pragma once

// The two forms of Matrix Market that tools/testbed/files.py writes. The readers of tools/io need
// libraries that a GPU's machine may lack. Each rank reads a whole file and keeps its own rows, so
// a fault throws on every rank.

#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "io/local_rows.hpp"

namespace Ifpack2RSAI::device_bench {

class MatrixMarketFile {
 public:
  enum class Form { coordinate, array };

  /// Reads as far as the sizes. Throws an io::InputError, as the other members do.
  MatrixMarketFile(const std::string& path, Form form);

  std::int64_t rows() const { return rows_; }
  std::int64_t columns() const { return columns_; }

  /// Those rows of a coordinate file. Entries that are given twice are added.
  io::LocalRows<double> readSparse(io::RowRange own);

  /// Those rows of an array, one column after another.
  std::vector<double> readDense(io::RowRange own);

 private:
  void nextLine();
  double nextNumber();
  std::int64_t nextInteger(std::int64_t least, std::int64_t most);
  [[noreturn]] void fail(const std::string& cause) const;

  std::string path_;
  std::ifstream file_;
  std::string line_;
  std::int64_t lineNumber_ = 1;
  const char* cursor_ = nullptr;
  std::int64_t rows_ = 0;
  std::int64_t columns_ = 0;
  std::int64_t entries_ = 0;
};

}  // namespace Ifpack2RSAI::device_bench
