#include "tpetra_bridge.hpp"

#include <gtest/gtest.h>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "sparse/collective.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

using Map = Tpetra::Map<>;
using Matrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;
using GlobalIndex = Map::global_ordinal_type;

struct Placed {
  long row;
  long column;
  double value;
};

Teuchos::RCP<const Map> mapOf(long n, Rows rows) {
  if (rows == Rows::inBlocks) return Teuchos::rcp(new Map(n, 0, world()));
  std::vector<GlobalIndex> own;
  for (long row = n - world()->getRank(); row >= 1; row -= world()->getSize()) own.push_back(row);
  return Teuchos::rcp(new Map(n, own.data(), static_cast<int>(own.size()), 1, world()));
}

int localCount(const Map& map) { return static_cast<int>(compat::localSize(map)); }

long fromZero(const Map& map, int row) {
  return static_cast<long>(map.getGlobalElement(row) - map.getIndexBase());
}

PlainSystem plain(const Matrix& A) {
  EXPECT_TRUE(A.isFillComplete());
  EXPECT_TRUE(A.getRowMap()->isUniform());
  const auto local = A.getLocalMatrixHost();
  std::vector<Placed> own;
  for (int row = 0; row < localCount(*A.getRowMap()); ++row) {
    for (auto k = local.graph.row_map(row); k < local.graph.row_map(row + 1); ++k) {
      if (k > local.graph.row_map(row) && local.graph.entries(k - 1) >= local.graph.entries(k)) {
        ADD_FAILURE() << "The local indices of a row do not rise.";
      }
      own.push_back({fromZero(*A.getRowMap(), row),
                     fromZero(*A.getColMap(), local.graph.entries(k)), local.values(k)});
    }
  }
  PlainSystem system;
  system.n = static_cast<long>(A.getGlobalNumRows());
  for (const Placed& entry : gatherAll(*world(), own)) {
    system.A[{entry.row + 1, entry.column + 1}] = entry.value;
  }
  EXPECT_EQ(system.A.size(), A.getGlobalNumEntries());
  return system;
}

Columns plain(const Vectors& x) {
  std::vector<Placed> own;
  for (long column = 0; column < static_cast<long>(x.getNumVectors()); ++column) {
    const auto values = x.getData(column);
    for (int row = 0; row < localCount(*x.getMap()); ++row) {
      own.push_back({fromZero(*x.getMap(), row), column, values[row]});
    }
  }
  Columns columns(x.getNumVectors(), std::vector<double>(x.getGlobalLength()));
  for (const Placed& entry : gatherAll(*world(), own)) {
    columns[entry.column][entry.row] = entry.value;
  }
  return columns;
}

Vectors distributed(const Columns& columns, const Teuchos::RCP<const Map>& map) {
  Vectors x(map, columns.size());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const auto values = x.getDataNonConst(column);
    for (int row = 0; row < localCount(*map); ++row) {
      values[row] = columns[column][fromZero(*map, row)];
    }
  }
  return x;
}

std::string joined(const Notes& notes) {
  std::string text;
  for (const std::string& note : notes) text += note + '\n';
  return text;
}

}  // namespace

Comm world() { return Tpetra::getDefaultComm(); }

PlainSystem readSystem(const std::string& path) {
  std::vector<double> progress;
  const auto read =
      MatrixFile(path, world()).read<double>([&](double share) { progress.push_back(share); });
  PlainSystem system = plain(*read.A);
  if (!read.b.is_null()) system.b = plain(*read.b);
  system.notes = joined(read.notes);
  system.comments = read.comments;
  system.progress = progress;
  return system;
}

PlainSystem readVectors(const std::string& path, long length, Rows rows) {
  Notes notes;
  PlainSystem system;
  system.b = plain(*readRightHandSide<double>(path, mapOf(length, rows), notes));
  system.notes = joined(notes);
  return system;
}

PlainSystem generate(const std::string& spec) {
  return plain(*generateProblem<double>(spec, world()));
}

void readAndDiscard(MatrixFile& file) { file.read<double>(); }

std::vector<double> productWithRamp(const std::string& path) {
  const auto A = MatrixFile(path, world()).read<double>().A;
  std::vector<double> ramp(A->getGlobalNumRows());
  for (std::size_t row = 0; row < ramp.size(); ++row) ramp[row] = static_cast<double>(row + 1);
  Vectors product(A->getRangeMap(), 1);
  A->apply(distributed({ramp}, A->getDomainMap()), product);
  return plain(product)[0];
}

void writeEntries(const std::string& path, long n, const Entries& entries, Rows rows) {
  const auto map = mapOf(n, rows);
  std::vector<std::size_t> lengths(n);
  for (const auto& entry : entries) ++lengths[entry.first.first - 1];
  Matrix A(map, *std::max_element(lengths.begin(), lengths.end()));
  for (const auto& [place, value] : entries) {
    const GlobalIndex row = place.first - 1 + map->getIndexBase();
    const GlobalIndex column = place.second - 1 + map->getIndexBase();
    if (map->isNodeGlobalElement(row)) A.insertGlobalValues(row, 1, &value, &column);
  }
  A.fillComplete();
  writeMatrix(path, A);
}

void writeColumns(const std::string& path, const Columns& columns, Rows rows) {
  writeVector(path, distributed(columns, mapOf(static_cast<long>(columns[0].size()), rows)));
}

}  // namespace Ifpack2RSAI::io::test
