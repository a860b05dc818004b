#include "system.hpp"

#include <Tpetra_Vector.hpp>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <optional>

#include "io/flow_problems.hpp"
#include "io/input_error.hpp"
#include "io/random_field.hpp"
#include "matrix_market.hpp"

namespace Ifpack2RSAI::device_bench {
namespace {

using LocalMatrix = Matrix::local_matrix_device_type;
using Offsets = LocalMatrix::row_map_type::non_const_type;
using Indices = LocalMatrix::index_type::non_const_type;
using Values = LocalMatrix::values_type::non_const_type;
using LocalIndex = Map::local_ordinal_type;
using GlobalIndex = Map::global_ordinal_type;

/// The rows that this rank owns, and their map.
struct Share {
  io::RowRange own;
  Teuchos::RCP<const Map> map;
};

Share shareOf(std::int64_t nodes, std::int64_t blockSize, const Comm& comm) {
  const io::RowRange ownNodes = io::Partition(nodes, comm->getSize()).rowsOf(comm->getRank());
  const io::RowRange own = {ownNodes.first * blockSize, ownNodes.end * blockSize};
  return {own, Teuchos::rcp(new Map(nodes * blockSize, own.size(), 0, comm))};
}

/// The own columns come first, and then the others by rank, as fillComplete() would order them.
Teuchos::RCP<const Matrix> matrixOf(io::LocalRows<double> rows, const Share& share) {
  const io::RowRange own = share.own;
  std::vector<GlobalIndex> columns;
  for (std::int64_t i = own.first; i < own.end; ++i) columns.push_back(i);
  for (const auto& cell : rows.cells) {
    if (!own.contains(cell.column)) columns.push_back(cell.column);
  }
  std::sort(columns.begin() + own.size(), columns.end());
  columns.erase(std::unique(columns.begin() + own.size(), columns.end()), columns.end());
  for (auto& cell : rows.cells) {
    cell.column = static_cast<std::int32_t>(
        own.contains(cell.column)
            ? cell.column - own.first
            : std::lower_bound(columns.begin() + own.size(), columns.end(), cell.column) -
                  columns.begin());
  }

  const Offsets offsets("A offsets", own.size() + 1);
  const Indices indices("A indices", rows.cells.size());
  const Values values("A values", rows.cells.size());
  const auto hostOffsets = Kokkos::create_mirror_view(offsets);
  const auto hostIndices = Kokkos::create_mirror_view(indices);
  const auto hostValues = Kokkos::create_mirror_view(values);
  for (std::int64_t i = 0; i < own.size(); ++i) {
    std::sort(rows.cells.data() + rows.starts[i], rows.cells.data() + rows.starts[i + 1],
              [](const auto& a, const auto& b) { return a.column < b.column; });
  }
  std::copy(rows.starts.begin(), rows.starts.end(), hostOffsets.data());
  for (std::size_t k = 0; k < rows.cells.size(); ++k) {
    hostIndices(k) = rows.cells[k].column;
    hostValues(k) = rows.cells[k].value;
  }
  Kokkos::deep_copy(offsets, hostOffsets);
  Kokkos::deep_copy(indices, hostIndices);
  Kokkos::deep_copy(values, hostValues);

  Teuchos::RCP<const Map> columnMap = share.map;
  if (share.map->getComm()->getSize() > 1) {
    columnMap = Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                     Teuchos::ArrayView<const GlobalIndex>(columns), 0,
                                     share.map->getComm()));
  }
  const LocalMatrix local("A", static_cast<LocalIndex>(own.size()),
                          static_cast<LocalIndex>(columns.size()), values.size(), values, offsets,
                          indices);
  return Teuchos::rcp(new Matrix(local, share.map, columnMap, share.map, share.map));
}

/// `values` has the own rows, one column after another.
template <class Result>
Teuchos::RCP<Result> filled(Result* empty, const std::vector<double>& values) {
  const Teuchos::RCP<Result> vectors(empty);
  {
    const auto host = vectors->getLocalViewHost(Tpetra::Access::OverwriteAll);
    for (std::size_t k = 0; k < values.size(); ++k) {
      host(k % host.extent(0), k / host.extent(0)) =
          static_cast<typename Result::scalar_type>(values[k]);
    }
  }
  // So that the set-up is not charged for this copy.
  vectors->getLocalViewDevice(Tpetra::Access::ReadWrite);
  return vectors;
}

/// The same on any ranks.
Teuchos::RCP<Vectors> randomVector(const Share& share) {
  constexpr std::uint32_t seed = 0;  // The reservoir's rock has seed 1.
  std::vector<double> values;
  for (std::int64_t i = share.own.first; i < share.own.end; ++i) {
    values.push_back(io::normalNoise(seed, i));
  }
  return filled(new Vectors(share.map, 1), values);
}

std::optional<System> generatedSystem(const std::string& spec, const Comm& comm) {
  const std::size_t colon = spec.find(':');
  const std::string name = spec.substr(0, colon);
  if (name != "laplace" && name != "recirculation" && name != "reservoir") return std::nullopt;
  if (colon == std::string::npos && std::filesystem::exists(name + ".mtx")) return std::nullopt;
  const bool isFlat = name == "recirculation";
  const std::int64_t largest = isFlat ? 46340 : 1290;  // Rows are counted in 32 bits.
  const std::string size = colon == std::string::npos ? "" : spec.substr(colon + 1);
  char* end = nullptr;
  const std::int64_t n = std::strtoll(size.c_str(), &end, 10);
  if (*end != '\0' || n < 1 || n > largest) {
    throw io::InputError(spec, "expected " + name + ":N, where N is a whole number from 1 to " +
                                   std::to_string(largest));
  }

  const std::int64_t count = isFlat ? n * n : n * n * n;
  const Share share = shareOf(count, 1, comm);
  const io::RowWriter appendRow = isFlat              ? io::recirculation(n, 1e-3)
                                  : name == "laplace" ? io::laplace(n)
                                                      : io::reservoir(n, 1, share.own);
  io::LocalRows<double> rows{count, count, share.own, {0}, {}};
  for (std::int64_t row = share.own.first; row < share.own.end; ++row) {
    appendRow(row, rows.cells);
    rows.starts.push_back(rows.cells.size());
  }
  return System{spec, matrixOf(std::move(rows), share), randomVector(share), name == "laplace", {}};
}

/// The text after a key of a flat JSON object, or an empty one.
std::string valueOf(const std::string& key, const std::string& json) {
  const std::size_t start = json.find('"' + key + '"');
  if (start == std::string::npos) return "";
  return json.substr(
      std::min(json.find_first_not_of(": \t\r\n", start + key.size() + 2), json.size()));
}

struct Table {
  std::size_t columns;
  std::vector<double> values;
};

/// Nothing where there is no such file.
std::optional<Table> tableIn(const std::string& path, const Share& share, bool isOneColumn) {
  if (!std::filesystem::exists(path)) return std::nullopt;
  MatrixMarketFile file(path, MatrixMarketFile::Form::array);
  const auto rows = static_cast<std::int64_t>(share.map->getGlobalNumElements());
  if (file.rows() != rows || (isOneColumn && file.columns() != 1)) {
    throw io::InputError(path, "expected " + std::to_string(rows) + " rows" +
                                   (isOneColumn ? " and one column" : ""));
  }
  return Table{static_cast<std::size_t>(file.columns()), file.readDense(share.own)};
}

System storedSystem(const std::filesystem::path& given, const Comm& comm) {
  const std::filesystem::path stem =
      given.extension() == ".mtx" ? given.parent_path() / given.stem() : given;
  const std::string prefix = stem.string();
  MatrixMarketFile file(prefix + ".mtx", MatrixMarketFile::Form::coordinate);
  if (file.rows() != file.columns()) throw io::InputError(prefix + ".mtx", "A is not square");

  std::ifstream description(prefix + ".json");
  const std::string json(std::istreambuf_iterator<char>(description), {});
  const std::string givenSize = valueOf("block_size", json);
  const std::int64_t blockSize =
      givenSize.empty() ? 1 : std::strtoll(givenSize.c_str(), nullptr, 10);
  if (blockSize < 1 || file.rows() % blockSize != 0) {
    throw io::InputError(prefix + ".json", "the block size does not divide the rows of A");
  }
  const Share nodes = shareOf(file.rows() / blockSize, 1, comm);
  const Share rows = shareOf(file.rows() / blockSize, blockSize, comm);

  System system;
  system.name = stem.filename().string();
  system.A = matrixOf(file.readSparse(rows.own), rows);
  system.isDefinite = valueOf("definite", json).rfind("true", 0) == 0;
  const auto b = tableIn(prefix + "_b.mtx", rows, true);
  system.b = b ? filled(new Vectors(rows.map, 1), b->values) : randomVector(rows);

  if (!givenSize.empty()) system.hints.set("number of equations", static_cast<int>(blockSize));
  Teuchos::ParameterList& data = system.hints.sublist("user data");
  if (const auto xyz = tableIn(prefix + "_xyz.mtx", nodes, false)) {
    data.set("Coordinates", filled(new Vectors(nodes.map, xyz->columns), xyz->values));
  }
  if (const auto modes = tableIn(prefix + "_null.mtx", rows, false)) {
    data.set("Nullspace", filled(new Vectors(rows.map, modes->columns), modes->values));
  }
  if (const auto fields = tableIn(prefix + "_fields.mtx", rows, true)) {
    data.set("BlockNumber", filled(new Tpetra::Vector<LocalIndex>(rows.map), fields->values));
  }
  return system;
}

template <class View, class Source>
View cloneOf(const Source& source) {
  View clone(Kokkos::view_alloc(source.label(), Kokkos::WithoutInitializing), source.size());
  Kokkos::deep_copy(clone, source);
  return clone;
}

}  // namespace

System loadSystem(const std::string& name, const Comm& comm) {
  if (auto system = generatedSystem(name, comm)) return *system;
  return storedSystem(name, comm);
}

Teuchos::RCP<Matrix> copyOnDevice(const Matrix& A) {
  const LocalMatrix from = A.getLocalMatrixDevice();
  const LocalMatrix to("A", from.numRows(), from.numCols(), from.nnz(),
                       cloneOf<Values>(from.values), cloneOf<Offsets>(from.graph.row_map),
                       cloneOf<Indices>(from.graph.entries));
  return Teuchos::rcp(
      new Matrix(to, A.getRowMap(), A.getColMap(), A.getDomainMap(), A.getRangeMap()));
}

void scaleOnDevice(Matrix& A, double factor) {
  const Values values = A.getLocalMatrixDevice().values;
  Kokkos::parallel_for(
      "rsai-device-bench::scale", Kokkos::RangePolicy<Matrix::execution_space>(0, values.size()),
      KOKKOS_LAMBDA(std::size_t k) { values(k) *= factor; });
}

}  // namespace Ifpack2RSAI::device_bench
