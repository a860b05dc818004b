#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "column/types.hpp"
#include "sparse/team.hpp"

namespace Ifpack2RSAI {

/// A row or column as ranks name it to each other. With its owner, nobody needs a directory.
struct Address {
  GlobalIndex global;
  int owner;  ///< Negative if there is none.
};

/// Which rank owns each row, or each column: what the build needs of a Tpetra::Map. The code that
/// uses it then depends on the scalar type alone, and compiles in seconds.
class Ownership {
 public:
  explicit Ownership(const Team& ranks) : team(ranks) {}
  virtual ~Ownership() = default;

  /// noIndex for an index of another rank.
  virtual Index localOf(GlobalIndex global) const = 0;

  Team team;
  Array<GlobalIndex> global;  ///< Of the own indices.
  bool ascending = true;      ///< Whether `global` is sorted.
};

/// An Ownership that can look up any index.
class Directory : public Ownership {
 public:
  using Ownership::Ownership;

  /// Collective.
  virtual std::vector<int> ownersOf(const std::vector<GlobalIndex>& indices) const = 0;
};

/// Numbers the rows, or the columns, that a rank knows of: its own, then ghosts as they are met.
class Numbering {
 public:
  explicit Numbering(std::shared_ptr<const Ownership> ownership)
      : ownership_(std::move(ownership)), ownCount_(sizeOf(ownership_->global)) {}

  const Ownership& ownership() const { return *ownership_; }
  const Team& team() const { return ownership_->team; }
  /// A numbering of the same indices that knows no ghosts yet.
  Numbering fresh() const { return Numbering(ownership_); }

  Index ownCount() const { return ownCount_; }
  Index size() const { return ownCount_ + static_cast<Index>(ghosts_.size()); }
  const std::vector<Address>& ghosts() const { return ghosts_; }

  GlobalIndex globalOf(Index l) const {
    return l < ownCount_ ? ownership_->global(l) : ghosts_[l - ownCount_].global;
  }
  Address addressOf(Index l) const {
    return l < ownCount_ ? Address{ownership_->global(l), team().rank()} : ghosts_[l - ownCount_];
  }

  /// Makes a ghost of an index that is new. Not for several threads at once.
  Index enter(const Address& address) {
    if (address.owner == team().rank()) return ownership_->localOf(address.global);
    const auto [place, isNew] = ghostOf_.try_emplace(address.global, size());
    if (isNew) ghosts_.push_back(address);
    return place->second;
  }

  /// Enters globalAt(t) for each t below `count`, and returns their numbers. Collective, and only
  /// for an ownership that is a Directory.
  template <class GlobalAt>
  Array<Index> enterAll(Index count, const GlobalAt& globalAt) {
    auto numbers = allocate<Index>("numbers", count);
    std::vector<GlobalIndex> foreign;
    for (Index t = 0; t < count; ++t) {
      const GlobalIndex global = globalAt(t);
      numbers(t) = t < ownCount_ && globalOf(t) == global ? t : ownership_->localOf(global);
      if (numbers(t) == noIndex) foreign.push_back(global);
    }
    const std::vector<int> owners = dynamic_cast<const Directory&>(*ownership_).ownersOf(foreign);
    for (Index t = 0, f = 0; f < static_cast<Index>(foreign.size()); ++t) {
      if (numbers(t) != noIndex) continue;
      numbers(t) = enter({foreign[f], owners[f]});
      ++f;
    }
    return numbers;
  }

 private:
  std::shared_ptr<const Ownership> ownership_;
  Index ownCount_;
  std::vector<Address> ghosts_;
  std::unordered_map<GlobalIndex, Index> ghostOf_;
};

}  // namespace Ifpack2RSAI
