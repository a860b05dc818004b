#pragma once

#include <stdexcept>

#include "tpetra/tpetra_ownership.hpp"
#include "tpetra/tpetra_reader.hpp"

namespace Ifpack2RSAI {

/// How the maps of a matrix lie to each other, as all ranks see it after one reduction.
///
/// Map::isSameAs takes a short cut on the ranks where two maps are one object, and would hang the
/// others.
struct MapComparison {
  std::int64_t domainIsNotRange = 0;
  std::int64_t rowsAreNotInPlace = 0;
  std::int64_t differsFromBefore = 0;

  Totals totals() {
    return Totals().sum(domainIsNotRange).sum(rowsAreNotInPlace).sum(differsFromBefore);
  }
};

/// The range and domain maps of one matrix after another, and the way to read each.
template <class RowMatrix>
class TpetraMaps {
 public:
  using Map = Tpetra::Map<typename RowMatrix::local_ordinal_type,
                          typename RowMatrix::global_ordinal_type, typename RowMatrix::node_type>;
  using Scalar = typename RowMatrix::impl_scalar_type;

  /// This rank's view. `before` may be null.
  static MapComparison compare(const RowMatrix& A, const TpetraMaps* before) {
    // A block matrix makes new maps for each call, so they must be held.
    const Teuchos::RCP<const Map> range = A.getRangeMap(), domain = A.getDomainMap();
    const bool isAsBefore =
        before != nullptr &&
        Tpetra::Details::congruent(*before->range()->getComm(), *range->getComm()) &&
        range->locallySameAs(*before->range()) && domain->locallySameAs(*before->domain());
    return {domain->locallySameAs(*range) ? 0 : 1, A.getRowMap()->locallySameAs(*range) ? 0 : 1,
            isAsBefore ? 0 : 1};
  }

  /// Collective.
  static bool areOneToOne(const RowMatrix& A) {
    const Team team(*A.getComm());
    bool all = true;
    for (const auto& map : {A.getRangeMap(), A.getDomainMap()}) {
      if (team.size() == 1 || map->getGlobalNumElements() == 0) continue;
      if (!map->isDistributed()) return false;
      if (!map->isContiguous()) team.inLockstep([&] { all &= map->isOneToOne(); });
    }
    return all;
  }

  TpetraMaps(const RowMatrix& A, const MapComparison& comparison)
      : range_(std::make_shared<TpetraOwnership<Map>>(A.getRangeMap())),
        domain_(comparison.domainIsNotRange > 0
                    ? std::make_shared<TpetraOwnership<Map>>(A.getDomainMap())
                    : range_) {}

  const Teuchos::RCP<const Map>& range() const { return range_->map(); }
  const Teuchos::RCP<const Map>& domain() const { return domain_->map(); }
  const Team& team() const { return range_->team; }

  /// Collective.
  DistributedMatrix<Scalar> read(const RowMatrix& A, const MapComparison& comparison) const {
    return TpetraReader<RowMatrix>(A, range_, domain_).read(comparison.rowsAreNotInPlace == 0);
  }

 private:
  std::shared_ptr<const TpetraOwnership<Map>> range_;
  std::shared_ptr<const TpetraOwnership<Map>> domain_;
};

}  // namespace Ifpack2RSAI
