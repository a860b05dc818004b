#pragma once

#include "tpetra/reader.hpp"

namespace Ifpack2RSAI {

/// Which rows and columns a rank has, told without maps or a communicator.
struct Layout {
  int rank = 0, ranks = 0;
  GlobalIndices rows, columns;

  bool operator==(const Layout& other) const {
    const auto same = [](const GlobalIndices& a, const GlobalIndices& b) {
      return a.ownCount == b.ownCount && a.first == b.first && areEqual(a.own, b.own);
    };
    return rank == other.rank && ranks == other.ranks && same(rows, other.rows) &&
           same(columns, other.columns);
  }
};

/// The range and domain maps of a matrix, and the way to read it. Collective.
template <class Crs>
class Maps {
 public:
  using Scalar = ScalarOf<Crs>;

  // Map::isSameAs takes a short cut on the ranks where two maps are one object, and would hang the
  // others. A block matrix makes new maps for each call, so they must be held.
  explicit Maps(const RowMatrixFor<Crs>& A) : range_(std::make_shared<Owned>(A.getRangeMap())) {
    const MapPointer<Crs> domain = A.getDomainMap();
    compat::completeGlobalConstants(*range());
    int domainDiffers = domain->locallySameAs(*range()) ? 0 : 1;
    rowsAreElsewhere_ = A.getRowMap()->locallySameAs(*range()) ? 0 : 1;
    maxInPlace(range_->comm, domainDiffers, rowsAreElsewhere_);
    if (domainDiffers > 0) compat::completeGlobalConstants(*domain);
    domain_ = domainDiffers > 0 ? std::make_shared<Owned>(domain) : range_;
  }

  const MapPointer<Crs>& range() const { return range_->map(); }
  const MapPointer<Crs>& domain() const { return domain_->map(); }
  bool areOne() const { return range_ == domain_; }
  Numberings numberings() const { return {Numbering(range_), Numbering(domain_)}; }
  Layout layout() const {
    return {range_->comm.getRank(), range_->comm.getSize(), range_->indices, domain_->indices};
  }

  bool areOneToOne() const {
    bool all = true;
    for (const auto& map : {range(), domain()}) {
      if (range_->comm.getSize() == 1 || map->getGlobalNumElements() == 0) continue;
      if (!map->isDistributed()) return false;
      if (!map->isContiguous()) all &= map->isOneToOne();
    }
    return all;
  }

  DistributedMatrix<Scalar> read(const RowMatrixFor<Crs>& A) const {
    return Reader<Crs>(A, numberings()).matrix(rowsAreElsewhere_ == 0);
  }

  DistributedRows<Scalar> readRows(const RowMatrixFor<Crs>& A) const {
    if (rowsAreElsewhere_ == 0) return Reader<Crs>(A, numberings()).rows();
    const DistributedMatrix<Scalar> moved = read(A);
    return {moved.rows.lines, moved.columns.numbering};
  }

 private:
  using Owned = TpetraOwnership<typename Crs::map_type>;

  std::shared_ptr<const Owned> range_, domain_;
  int rowsAreElsewhere_ = 0;  ///< Whether the row map is not the range map, on any rank.
};

}  // namespace Ifpack2RSAI
