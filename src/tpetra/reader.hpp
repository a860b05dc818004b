#pragma once

#include <Tpetra_BlockCrsMatrix.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include "sparse/transpose.hpp"
#include "tpetra/ownership.hpp"
#include "tpetra/views.hpp"

namespace Ifpack2RSAI {

template <class Crs>
using RowMatrixFor = Tpetra::RowMatrix<typename Crs::scalar_type, typename Crs::local_ordinal_type,
                                       typename Crs::global_ordinal_type, typename Crs::node_type>;

/// A copy of compressed rows that the device can read, without stored zeros, with the indices that
/// `columnOf` gives, in global order, and with repeated entries summed. Throws for a NaN or Inf.
template <class Scalar, class Starts, class Indices, class Values, class Map>
Lines<Scalar> cleanRows(const Starts& start, const Indices& index, const Values& value,
                        const Map& rowMap, const Renumbering& columnOf, const Numbering& columns) {
  constexpr int inOrder = 0, outOfOrder = 1, notFinite = 2;
  const auto count = static_cast<Index>(compat::localSize(rowMap));
  auto rows = allocateLines<Scalar>(
      "rows", count, KOKKOS_LAMBDA(Index i) {
        Index length = 0;
        for (auto e = start(i); e < start(i + 1); ++e) length += value(e) != Scalar(0) ? 1 : 0;
        return length;
      });
  const GlobalIndices globalOf = columns.indices();
  const int worst = largestOf<int>(
      "copyRows", count, KOKKOS_LAMBDA(Index i) {
        bool finite = true, ascends = true;
        GlobalIndex last = smallestValue<GlobalIndex>;
        for (Offset e = start(i), end = start(i + 1), to = rows.start(i); e < end; ++e) {
          const Scalar a = value(e);
          if (a == Scalar(0)) continue;
          const Index j = columnOf(index(e));
          finite &= isFinite(a);
          ascends &= last < globalOf(j);
          last = globalOf(j);
          rows.index(to) = j;
          rows.value(to++) = a;
        }
        return !finite ? notFinite : ascends ? inOrder : outOfOrder;
      });
  if (worst == inOrder) return rows;

  if (worst == notFinite) {
    const Lines<Scalar> host = movedTo<Place::host>(rows);
    Offset e = 0;
    while (isFinite(host.value(e))) ++e;
    const auto i = std::upper_bound(&host.start(0), &host.start(count), e) - &host.start(1);
    throw std::runtime_error(std::string("Ifpack2RSAI: A has ") +
                             (std::isnan(magnitude(host.value(e))) ? "NaN" : "Inf") +
                             " in global row " +
                             std::to_string(rowMap.getGlobalElement(static_cast<Index>(i))) +
                             ", column " + std::to_string(columns.globalOf(host.index(e))) + ".");
  }
  sortLines(rows, globalOf);
  const bool hasRepeats = anyOf(
      "findRepeats", count, KOKKOS_LAMBDA(Index i) {
        bool repeats = false;
        for (Offset e = rows.start(i) + 1; e < rows.start(i + 1); ++e)
          repeats |= rows.index(e) == rows.index(e - 1);
        return repeats;
      });
  return hasRepeats ? withRepeatsSummed(rows) : rows;
}

/// Makes our copy of any Tpetra::RowMatrix. A CrsMatrix is read where it lives, and any other row
/// by row on the host. No view of the original is kept.
template <class Crs>
class Reader {
 public:
  using RowMatrix = RowMatrixFor<Crs>;
  using SC = typename RowMatrix::scalar_type;
  using LO = typename RowMatrix::local_ordinal_type;
  using GO = typename RowMatrix::global_ordinal_type;
  using NT = typename RowMatrix::node_type;
  using Scalar = typename RowMatrix::impl_scalar_type;

  Reader(const RowMatrix& source, const Numberings& numberings)
      : source_(source),
        blocks_(dynamic_cast<const BlockCrs*>(&source)),
        rowMap_(pointMapOf(source.getRowMap())),
        A_{{numberings.rows, {}}, {numberings.columns, {}}} {
    const Renumbering columnOf =
        numbersOf(*pointMapOf(source.getColMap()), *source.getDomainMap(), A_.columns.numbering);
    const auto* crs = dynamic_cast<const Crs*>(&source);
    together(A_.comm(), [&] {
      A_.rows.lines = crs != nullptr && crs->isStorageOptimized() ? packedRows(*crs, columnOf)
                                                                  : rowByRow(columnOf);
    });
  }

  /// Those of the row map.
  DistributedRows<Scalar> rows() && { return {A_.rows.lines, std::move(A_.columns.numbering)}; }

  /// Collective. `rowsAreInPlace` says that the row map is the range map on every rank.
  DistributedMatrix<Scalar> matrix(bool rowsAreInPlace) && {
    Numbering &rows = A_.rows.numbering, &columns = A_.columns.numbering;
    if (rowsAreInPlace) {
      A_.columns.lines = transposed(A_.rows.lines, rows, columns, EntryOrder::global);
      return std::move(A_);
    }
    // The row map may overlap, and then a row is the sum of its pieces.
    const Lines<Scalar> pieces = renumbered(transposed(A_.rows.lines, columns.size()),
                                            numbersOf(*rowMap_, *source_.getRangeMap(), rows));
    sortLines(pieces, rows.indices());
    A_.columns.lines =
        withRepeatsSummed(exportedToOwners(pieces, columns, rows, EntryOrder::global));
    A_.rows.lines = transposed(A_.columns.lines, columns, rows, EntryOrder::global);
    return std::move(A_);
  }

 private:
  using Map = Tpetra::Map<LO, GO, NT>;
  using BlockCrs = Tpetra::BlockCrsMatrix<SC, LO, GO, NT>;

  // A BlockCrsMatrix has row and column maps of blocks, but domain and range maps of points.
  Teuchos::RCP<const Map> pointMapOf(const Teuchos::RCP<const Map>& map) const {
    if (blocks_ == nullptr) return map;
    using Vectors = Tpetra::BlockMultiVector<SC, LO, GO, NT>;
    return Teuchos::rcp(new Map(Vectors::makePointMap(*map, blocks_->getBlockSize())));
  }

  // From the local indices of `map` to a numbering of `owned`. Most column maps begin with the own
  // indices, and then the host looks only at the ghosts.
  static Renumbering numbersOf(const Map& map, const Map& owned, Numbering& numbering) {
    const auto size = static_cast<Index>(compat::localSize(map));
    const Index kept =
        size >= numbering.ownCount() && map.isLocallyFitted(owned) ? numbering.ownCount() : 0;
    std::vector<GlobalIndex> others(size - kept);
    for (Index l = kept; l < size; ++l) others[l - kept] = map.getGlobalElement(l);
    return {kept, toArray(numbering.enterAll(others))};
  }

  Lines<Scalar> packedRows(const Crs& A, const Renumbering& columnOf) const {
    const auto graph = A.getCrsGraph()->getLocalGraphDevice();
    return cleanRows<Scalar>(readableOnDevice(graph.row_map), readableOnDevice(graph.entries),
                             readableOnDevice(compat::valuesOnDevice(A)), *rowMap_, columnOf,
                             A_.columns.numbering);
  }

  Lines<Scalar> rowByRow(const Renumbering& columnOf) const {
    // Such a filter has maps of blocks alone, so its vectors would not fit its own maps.
    if (blocks_ == nullptr && compat::blockSize(source_) > 1) {
      throw std::runtime_error(
          "Ifpack2RSAI: A is a filter of a BlockCrsMatrix, as under Schwarz, which is not "
          "supported. Give the BlockCrsMatrix itself, which needs no Schwarz on several ranks, or "
          "convert it to a CrsMatrix.");
    }
    GrowingLines<Scalar> rows;
    const LO size = blocks_ != nullptr ? blocks_->getBlockSize() : 1;
    const std::size_t longest = compat::localMaxRowLength(source_);
    typename RowMatrix::nonconst_local_inds_host_view_type indices("Ifpack2RSAI::indices", longest);
    typename RowMatrix::nonconst_values_host_view_type values("Ifpack2RSAI::values",
                                                              longest * size * size);
    for (LO row = 0; row < static_cast<LO>(compat::localSize(*rowMap_)) / size; ++row) {
      std::size_t length = 0;
      source_.getLocalRowCopy(row, indices, values, length);
      for (LO i = 0; i < size; ++i, rows.endLine()) {
        for (std::size_t t = 0; t < length; ++t) {
          for (LO j = 0; j < size; ++j)
            rows.add(indices(t) * size + j, values(t * size * size + offsetInBlock(i, j, size)));
        }
      }
    }
    const Lines<Scalar> raw = rows.onDevice();
    return cleanRows<Scalar>(raw.start, raw.index, raw.value, *rowMap_, columnOf,
                             A_.columns.numbering);
  }

  static LO offsetInBlock(LO i, LO j, LO size) {
    using Layout = typename BlockCrs::const_little_block_type::array_layout;
    return std::is_same_v<Layout, Kokkos::LayoutLeft> ? j * size + i : i * size + j;
  }

  const RowMatrix& source_;
  const BlockCrs* blocks_;
  Teuchos::RCP<const Map> rowMap_;
  DistributedMatrix<Scalar> A_;
};

}  // namespace Ifpack2RSAI
