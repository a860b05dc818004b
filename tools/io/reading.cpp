// Tpetra objects from the rows that each rank has read or generated.

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Import.hpp>
#include <Tpetra_MultiVector.hpp>

#include <algorithm>
#include <numeric>

#include "io/distribution.hpp"
#include "io/formats/input_name.hpp"
#include "io/formats/text.hpp"
#include "io/problems.hpp"
#include "io/system_io.hpp"

namespace Ifpack2RSAI::io {
namespace {

using Map = Tpetra::Map<>;
using GlobalIndex = Map::global_ordinal_type;
using Teuchos::rcp;
using Teuchos::RCP;

template <class Value>
RCP<const Map> uniformMap(const LocalRows<Value>& rows, GlobalIndex first, const Comm& comm) {
  return rcp(new Map(rows.globalRows, first, comm));
}

/// Own columns first and then the others in rising order, as Tpetra would arrange them.
class ColumnNumbering {
 public:
  template <class Value>
  explicit ColumnNumbering(const LocalRows<Value>& rows) : own_(rows.range), columns_(own_.size()) {
    std::iota(columns_.begin(), columns_.end(), own_.first);
    for (const auto& cell : rows.cells) {
      if (!own_.contains(cell.column)) columns_.push_back(cell.column);
    }
    std::sort(columns_.begin() + own_.size(), columns_.end());
    columns_.erase(std::unique(columns_.begin() + own_.size(), columns_.end()), columns_.end());
  }

  int localOf(GlobalIndex column) const {
    if (own_.contains(column)) return static_cast<int>(column - own_.first);
    const auto place = std::lower_bound(columns_.begin() + own_.size(), columns_.end(), column);
    return static_cast<int>(place - columns_.begin());
  }

  int size() const { return static_cast<int>(columns_.size()); }

  RCP<const Map> map(const Comm& comm) const {
    const auto unknown = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
    return rcp(new Map(unknown, columns_.data(), size(), 0, comm));
  }

 private:
  RowRange own_;
  std::vector<GlobalIndex> columns_;
};

template <class View>
View uninitialized(const char* label, std::size_t size) {
  return View(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)), size);
}

template <class Local, class Value>
Local localMatrixOf(LocalRows<Value>& rows, const ColumnNumbering& columns) {
  using Starts = typename Local::row_map_type::non_const_type;
  const std::size_t count = rows.cells.size();
  const auto starts = uninitialized<Starts>("Ifpack2RSAI::io::starts", rows.starts.size());
  const auto indices = uninitialized<typename Local::index_type>("Ifpack2RSAI::io::indices", count);
  const auto values = uninitialized<typename Local::values_type>("Ifpack2RSAI::io::values", count);
  const auto hostStarts = Kokkos::create_mirror_view(starts);
  const auto hostIndices = Kokkos::create_mirror_view(indices);
  const auto hostValues = Kokkos::create_mirror_view(values);

  std::copy(rows.starts.begin(), rows.starts.end(), hostStarts.data());
  const auto isBefore = [](const auto& cell, std::int64_t column) { return cell.column < column; };
  for (std::int64_t row = 0; row < rows.range.size(); ++row) {
    // Tpetra wants rising local indices, so the own columns move to the front.
    auto* const first = rows.cells.data() + rows.starts[row];
    auto* const last = rows.cells.data() + rows.starts[row + 1];
    std::rotate(first, std::lower_bound(first, last, rows.range.first, isBefore),
                std::lower_bound(first, last, rows.range.end, isBefore));
  }
  for (std::size_t k = 0; k < count; ++k) {
    hostIndices(k) = columns.localOf(rows.cells[k].column);
    hostValues(k) = rows.cells[k].value;
  }
  Kokkos::deep_copy(starts, hostStarts);
  Kokkos::deep_copy(indices, hostIndices);
  Kokkos::deep_copy(values, hostValues);
  return Local("Ifpack2RSAI::io::A", static_cast<int>(rows.range.size()), columns.size(), count,
               values, starts, indices);
}

template <class Scalar, class Value>
RCP<Tpetra::CrsMatrix<Scalar>> matrixOf(LocalRows<Value> rows, const std::string& name,
                                        const Comm& comm) {
  using Matrix = Tpetra::CrsMatrix<Scalar>;
  using Local = typename Matrix::local_matrix_device_type;
  std::unique_ptr<ColumnNumbering> columns;
  Local local;
  onEveryRank(*comm, name, [&] {
    constexpr auto most = std::numeric_limits<typename Local::non_const_size_type>::max();
    if (rows.cells.size() > static_cast<std::size_t>(most)) {
      throw InputError(name, "a rank has more entries than this Tpetra can count; use more ranks");
    }
    columns = std::make_unique<ColumnNumbering>(rows);
    local = localMatrixOf<Local>(rows, *columns);
  });
  const RCP<const Map> map = uniformMap(rows, 0, comm);
  rows = {};
  return rcp(new Matrix(local, map, columns->map(comm), map, map));
}

template <class Scalar>
RCP<Tpetra::MultiVector<Scalar>> vectorsOf(const LocalRows<Scalar>& rows,
                                           const RCP<const Map>& map) {
  using Vectors = Tpetra::MultiVector<Scalar>;
  const RCP<const Map> uniform = uniformMap(rows, map->getMinAllGlobalIndex(), map->getComm());
  const bool isInPlace = uniform->isSameAs(*map);
  const auto vectors = rcp(new Vectors(isInPlace ? map : uniform, rows.globalColumns));
  {
    const auto values = vectors->getLocalViewHost(Tpetra::Access::ReadWrite);
    for (std::int64_t row = 0; row < rows.range.size(); ++row) {
      for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
        values(row, rows.cells[k].column) = rows.cells[k].value;
      }
    }
  }
  if (isInPlace) return vectors;
  const auto moved = rcp(new Vectors(map, rows.globalColumns));
  moved->doImport(*vectors, Tpetra::Import<>(uniform, map), Tpetra::INSERT);
  return moved;
}

std::unique_ptr<SystemReader> openReader(const std::string& name, double memory,
                                         std::int64_t vectorLength, bool mayBeOblong = false,
                                         int mostVectorsAsRows = 1) {
  const InputName input = resolveInputName(name);
  return std::make_unique<SystemReader>(
      std::make_shared<FileSource>(input.path),
      Request{vectorLength, memory, input.variable, false, mayBeOblong, mostVectorsAsRows});
}

}  // namespace

MatrixFile::MatrixFile(const std::string& path, Comm comm) : path_(path), comm_(std::move(comm)) {
  const double memory = memoryOfAllMachines(*comm_);
  onRoot(*comm_, path, [&] {
    reader_ = openReader(path, memory, 0);
    isComplex_ = reader_->header().isComplex;
  });
  broadcast(*comm_, isComplex_);
}

template <class Scalar>
System<Scalar> MatrixFile::read(const Progress& progress) {
  const std::shared_ptr<SystemReader> reader = std::move(reader_);
  onRoot(*comm_, path_, [&] {
    if (!reader) throw InputError(path_, "the file has been read already");
  });
  const auto report = [&] {
    if (progress) progress(reader->fractionRead());
  };
  System<Scalar> system;
  system.A = matrixOf<Scalar>(distribute<Scalar>(*comm_, reader.get(), report), path_, comm_);

  bool hasRightHandSide = false;
  onRoot(*comm_, path_, [&] {
    system.mapFile = reader->mapFile();
    hasRightHandSide = reader->advanceToRightHandSide();
  });
  broadcast(*comm_, hasRightHandSide);
  if (hasRightHandSide) {
    system.b = vectorsOf(distribute<Scalar>(*comm_, reader.get(), report), system.A->getRangeMap());
  }
  Remarks remarks = finishReading(*comm_, path_, reader.get());
  system.notes = std::move(remarks.notes);
  system.comments = std::move(remarks.comments);
  return system;
}

template <class Scalar>
RCP<Tpetra::MultiVector<Scalar>> readRightHandSide(const std::string& path,
                                                   const RCP<const Map>& map, Notes& notes,
                                                   const std::string& mapFile,
                                                   int mostVectorsAsRows) {
  const Comm comm = map->getComm();
  const double memory = memoryOfAllMachines(*comm);
  const auto length = static_cast<std::int64_t>(map->getGlobalNumElements());
  std::unique_ptr<SystemReader> reader;
  onRoot(*comm, path, [&] {
    if (length == 0 || map->getMaxAllGlobalIndex() - map->getMinAllGlobalIndex() + 1 != length) {
      throw InputError(path, "it can be read only onto rows that are numbered without gaps");
    }
    reader = openReader(path, memory, length, false, mostVectorsAsRows);
    reader->useMap(mapFile);
  });
  auto b = vectorsOf(distribute<Scalar>(*comm, reader.get()), map);
  const Remarks remarks = finishReading(*comm, path, reader.get());
  notes.insert(notes.end(), remarks.notes.begin(), remarks.notes.end());
  return b;
}

template <class Scalar>
RCP<Tpetra::CrsMatrix<Scalar>> readOblongMatrix(const std::string& path, const RCP<const Map>& rows,
                                                Notes& notes) {
  const Comm comm = rows->getComm();
  const double memory = memoryOfAllMachines(*comm);
  std::unique_ptr<SystemReader> reader;
  onRoot(*comm, path, [&] {
    reader = openReader(path, memory, 0, true);
    const Header& header = reader->header();
    if (static_cast<Tpetra::global_size_t>(header.rows) != rows->getGlobalNumElements()) {
      throw InputError(path, concat("it has ", header.rows, " rows and ", header.columns,
                                    " columns, but needs a row for each of the ",
                                    rows->getGlobalNumElements(), " unknowns"));
    }
  });
  const LocalRows<Scalar> read = distribute<Scalar>(*comm, reader.get());
  const Remarks remarks = finishReading(*comm, path, reader.get());
  notes.insert(notes.end(), remarks.notes.begin(), remarks.notes.end());

  const RCP<const Map> uniform = uniformMap(read, 0, comm),
                       columns(new Map(read.globalColumns, 0, comm));
  std::vector<std::size_t> lengths(read.range.size());
  for (std::size_t row = 0; row < lengths.size(); ++row)
    lengths[row] = read.starts[row + 1] - read.starts[row];
  auto matrix = rcp(
      new Tpetra::CrsMatrix<Scalar>(uniform, Teuchos::arrayViewFromVector(std::as_const(lengths))));
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    for (std::size_t k = read.starts[row]; k < read.starts[row + 1]; ++k) {
      const GlobalIndex column = read.cells[k].column;
      matrix->insertGlobalValues(read.range.first + static_cast<GlobalIndex>(row), 1,
                                 &read.cells[k].value, &column);
    }
  }
  matrix->fillComplete(columns, rows);
  return matrix;
}

template <class Scalar>
RCP<Tpetra::CrsMatrix<Scalar>> generateProblem(const std::string& spec, const Comm& comm) {
  const double memory = memoryOfAllMachines(*comm);
  LocalRows<double> rows;
  onEveryRank(*comm, spec,
              [&] { rows = generateRows(spec, comm->getRank(), comm->getSize(), memory); });
  return matrixOf<Scalar>(std::move(rows), spec, comm);
}

template System<double> MatrixFile::read(const Progress&);
template RCP<Tpetra::MultiVector<double>> readRightHandSide(const std::string&,
                                                            const RCP<const Map>&, Notes&,
                                                            const std::string&, int);
template RCP<Tpetra::CrsMatrix<double>> readOblongMatrix(const std::string&, const RCP<const Map>&,
                                                         Notes&);
template RCP<Tpetra::CrsMatrix<double>> generateProblem(const std::string&, const Comm&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
template System<std::complex<double>> MatrixFile::read(const Progress&);
template RCP<Tpetra::MultiVector<std::complex<double>>> readRightHandSide(const std::string&,
                                                                          const RCP<const Map>&,
                                                                          Notes&,
                                                                          const std::string&, int);
template RCP<Tpetra::CrsMatrix<std::complex<double>>> readOblongMatrix(const std::string&,
                                                                       const RCP<const Map>&,
                                                                       Notes&);
template RCP<Tpetra::CrsMatrix<std::complex<double>>> generateProblem(const std::string&,
                                                                      const Comm&);
#endif

}  // namespace Ifpack2RSAI::io
