#pragma once

#include <memory>
#include <optional>

#include "core/lines.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// A row or column as ranks name it to each other. With its owner, nobody needs a directory.
struct Address {
  static constexpr int nobody = -1, remainder = -2;

  GlobalIndex global;
  int owner;  ///< A rank, or one of the above.
};

/// Which rank owns each row, or each column: what the set-up needs of a Tpetra::Map. The code that
/// uses it then depends on the scalar type alone, and compiles in seconds.
class Ownership {
 public:
  explicit Ownership(const Comm& ranks) : comm(ranks) {}
  virtual ~Ownership() = default;

  virtual GlobalIndex globalOf(Index l) const = 0;
  /// noIndex for an index of another rank.
  virtual Index localOf(GlobalIndex global) const = 0;
  /// Collective.
  virtual std::vector<int> ownersOf(const std::vector<GlobalIndex>& globals) const = 0;

  const Comm& comm;
  GlobalIndices indices;  ///< The own ones, on the device.
  bool ascending = true;  ///< Whether they are sorted.
};

/// Where each rank's share begins if they follow each other, and then the end. Collective.
std::vector<GlobalIndex> startsOfRanks(const Comm& comm, Index own);

/// Indices that count up, rank after rank. No call of it communicates.
class Contiguous final : public Ownership {
 public:
  /// Rank r owns those from starts[r] up to starts[r + 1], or only the first `count` of them.
  Contiguous(const Comm& ranks, std::vector<GlobalIndex> starts, std::optional<Index> count = {});

  GlobalIndex globalOf(Index l) const override { return indices.first + l; }
  Index localOf(GlobalIndex global) const override;
  std::vector<int> ownersOf(const std::vector<GlobalIndex>& globals) const override;

 private:
  std::vector<GlobalIndex> starts_;
};

/// New numbers, of which the first few are the old ones.
struct Renumbering {
  Index kept;
  Array<Index> others;

  KOKKOS_FUNCTION Index operator()(Index j) const { return j < kept ? j : others(j - kept); }
};

/// Numbers the rows, or the columns, that a rank knows of: its own, then ghosts as they are met.
/// The ghosts are few, so the host keeps their list.
class Numbering {
 public:
  explicit Numbering(std::shared_ptr<const Ownership> ownership)
      : ownership_(std::move(ownership)), rank_(comm().getRank()) {}

  const Ownership& ownership() const { return *ownership_; }
  const Comm& comm() const { return ownership_->comm; }

  /// A numbering of the same indices that knows these ghosts alone.
  Numbering fresh(const std::vector<Address>& ghosts = {}) const;

  Index ownCount() const { return ownership_->indices.ownCount; }
  Index size() const { return ownCount() + static_cast<Index>(ghosts_.size()); }
  const std::vector<Address>& ghosts() const { return ghosts_; }

  Address addressOf(Index l) const {
    if (l >= ownCount()) return ghosts_[l - ownCount()];
    return {countsUp() ? ownership_->indices.first + l : ownership_->globalOf(l), rank_};
  }
  GlobalIndex globalOf(Index l) const { return addressOf(l).global; }
  /// The same for a kernel.
  GlobalIndices indices() const;

  /// Returns the number of an index, and makes a ghost of one that is new.
  Index enter(const Address& address) {
    if (address.owner != rank_) return enterGhost(address);
    return countsUp() ? static_cast<Index>(address.global - ownership_->indices.first)
                      : ownership_->localOf(address.global);
  }
  /// Enters the ghosts of another numbering of the same indices, and leads from that one to this.
  Renumbering enterGhosts(const std::vector<Address>& ghosts);
  /// Finds their owners, and enters them. Collective.
  std::vector<Index> enterAll(const std::vector<GlobalIndex>& globals);
  /// The same on the device, where the ownership is Contiguous. A negative one gets noIndex.
  Array<Index> enterAll(const Array<GlobalIndex>& globals);

 private:
  bool countsUp() const { return ownership_->indices.own.size() == 0; }
  Index enterGhost(const Address& address);
  Index& slotOf(GlobalIndex global);

  std::shared_ptr<const Ownership> ownership_;
  int rank_;
  std::vector<Address> ghosts_;
  /// A hash table of places in ghosts_. It is flat, since numberings are often copied.
  std::vector<Index> slots_;
};

/// The lowest global index of an own row for which that holds on any rank. Collective.
template <class Holds>
std::optional<GlobalIndex> firstWhere(const char* label, const Numbering& numbering,
                                      const Holds& holds) {
  using Negated = Largest<GlobalIndex>;
  const GlobalIndices globalOf = numbering.ownership().indices;
  const auto own = totalOf<Negated>(
      label, numbering.ownCount(), KOKKOS_LAMBDA(Index i, Negated & lowest) {
        if (-globalOf(i) > lowest.value && holds(i)) lowest.value = -globalOf(i);
      });
  const GlobalIndex negated = maxOverRanks(numbering.comm(), own.value);
  return negated == Negated().value ? std::nullopt : std::optional(-negated);
}

}  // namespace Ifpack2RSAI
