#pragma once

// The interface of io/system_io.hpp in plain types, whole on every rank, so that only one file of
// these tests has to include Tpetra.

#include <map>
#include <string>
#include <vector>

#include "io/system_io.hpp"

namespace Ifpack2RSAI::io::test {

using Entries = std::map<std::pair<long, long>, double>;  // By row and column, from 1.
using Columns = std::vector<std::vector<double>>;

struct PlainSystem {
  long n = 0;
  Entries A;
  Columns b;
  std::string notes;  // One on each line.
  std::string comments;
  std::vector<double> progress;  // Rank 0's.
};

enum class Rows { inBlocks, dealtBackwardsFromOne };

Comm world();
PlainSystem readSystem(const std::string& path);
PlainSystem readVectors(const std::string& path, long length, Rows rows = Rows::inBlocks);
PlainSystem generate(const std::string& spec);
void readAndDiscard(MatrixFile& file);

/// A times (1, 2, 3, ...), computed by Tpetra from the matrix as read.
std::vector<double> productWithRamp(const std::string& path);

void writeEntries(const std::string& path, long n, const Entries& entries, Rows rows);
void writeColumns(const std::string& path, const Columns& columns, Rows rows);

}  // namespace Ifpack2RSAI::io::test
