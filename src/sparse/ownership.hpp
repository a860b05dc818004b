#pragma once

// What the build needs from Tpetra's Map and Import, behind interfaces. The code that uses them
// then depends on the scalar type alone, and compiles in seconds.

#include <memory>
#include <unordered_map>
#include <vector>

#include "column/types.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// The messages between the owners of some indices and the ranks that want them.
class ImportPlan {
 public:
  enum Direction { fromOwners, toOwners };
  using Word = long long;

  virtual ~ImportPlan() = default;

  /// The own indices that others want, in message order. One may be there several times.
  std::vector<Index> served;
  /// Positions in the list of wanted indices, in message order. Those that no rank owns are absent.
  std::vector<Index> wanted;

  /// Sends one T for each index. Collective, as is the next.
  template <class T>
  std::vector<T> send(Direction direction, const std::vector<T>& values) const {
    static_assert(sizeof(T) == sizeof(Word));
    std::vector<T> received(direction == fromOwners ? wanted.size() : served.size());
    sendWords(direction, values.data(), values.size(), received.data(), received.size());
    return received;
  }

  /// Sends a list of T for each index. Both sides know the lengths.
  template <class T>
  std::vector<T> send(Direction direction, const std::vector<T>& values,
                      std::vector<Offset> sentLengths, std::vector<Offset> receivedLengths) const {
    static_assert(sizeof(T) % sizeof(Word) == 0);
    constexpr Offset words = sizeof(T) / sizeof(Word);
    Offset total = 0;
    for (Offset& length : sentLengths) length *= words;
    for (Offset& length : receivedLengths) total += length *= words;
    std::vector<T> received(total / words);
    sendLists(direction, values.data(), sentLengths, received.data(), receivedLengths);
    return received;
  }

 private:
  virtual void sendWords(Direction, const void* sent, Offset sentCount, void* received,
                         Offset receivedCount) const = 0;
  virtual void sendLists(Direction, const void* sent, const std::vector<Offset>& sentWords,
                         void* received, const std::vector<Offset>& receivedWords) const = 0;
};

/// Which rank owns each row, or each column.
class Ownership {
 public:
  virtual ~Ownership() = default;

  virtual const Comm& comm() const = 0;
  /// noIndex for an index of another rank.
  virtual Index localOf(GlobalIndex global) const = 0;
  /// Collective. None of the wanted indices is this rank's own.
  virtual std::shared_ptr<const ImportPlan> planFor(const std::vector<GlobalIndex>& wanted) = 0;

  Array<GlobalIndex> global;  ///< Of the own indices.
  bool ascending = true;      ///< Whether `global` is sorted.
};

/// Numbers the rows, or the columns, that a rank knows of: its own, then ghosts as they are met.
class Numbering {
 public:
  explicit Numbering(std::shared_ptr<Ownership> ownership)
      : ownership_(std::move(ownership)), ownCount_(sizeOf(ownership_->global)) {}

  Ownership& ownership() const { return *ownership_; }
  const Comm& comm() const { return ownership_->comm(); }
  /// A numbering of the same indices that knows no ghosts yet.
  Numbering fresh() const { return Numbering(ownership_); }

  Index ownCount() const { return ownCount_; }
  Index size() const { return ownCount_ + static_cast<Index>(ghosts_.size()); }
  const std::vector<GlobalIndex>& ghosts() const { return ghosts_; }

  GlobalIndex globalOf(Index l) const {
    return l < ownCount_ ? ownership_->global(l) : ghosts_[l - ownCount_];
  }

  /// Makes a ghost of an index that is new. Not for several threads at once.
  Index enter(GlobalIndex global) {
    if (const Index own = ownership_->localOf(global); own != noIndex) return own;
    const auto [place, isNew] = ghostOf_.try_emplace(global, size());
    if (isNew) ghosts_.push_back(global);
    return place->second;
  }

  /// Collective.
  std::shared_ptr<const ImportPlan> planFor(const std::vector<Index>& ghosts) const {
    std::vector<GlobalIndex> wanted;
    wanted.reserve(ghosts.size());
    for (const Index ghost : ghosts) wanted.push_back(globalOf(ghost));
    return ownership_->planFor(wanted);
  }

 private:
  std::shared_ptr<Ownership> ownership_;
  Index ownCount_;
  std::vector<GlobalIndex> ghosts_;
  std::unordered_map<GlobalIndex, Index> ghostOf_;
};

/// Keeps the ghosts' entries of a vector equal to their owners'.
class Halo {
 public:
  /// Collective. It serves the ghosts that are known now.
  explicit Halo(const Numbering& numbering)
      : plan_(numbering.ownership().planFor(numbering.ghosts())), ownCount_(numbering.ownCount()) {}

  /// Collective. T is double or complex double.
  template <class T>
  void update(const Array<T>& values) const {
    constexpr Offset parts = isComplex<T> ? 2 : 1;
    auto* const all = reinterpret_cast<double*>(values.data());
    for (Offset part = 0; part < parts; ++part) {
      std::vector<double> sent;
      sent.reserve(plan_->served.size());
      for (const Index l : plan_->served) sent.push_back(all[l * parts + part]);
      const std::vector<double> received = plan_->send(ImportPlan::fromOwners, sent);
      for (Offset w = 0; w < received.size(); ++w) {
        all[(ownCount_ + plan_->wanted[w]) * parts + part] = received[w];
      }
    }
  }

 private:
  std::shared_ptr<const ImportPlan> plan_;
  Index ownCount_;
};

}  // namespace Ifpack2RSAI
