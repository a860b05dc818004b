#pragma once

#include "column/local_matrix.hpp"
#include "column/workspace.hpp"

namespace Ifpack2RSAI {

/// Keeps the few best of what it is offered, best first. Ties go to the lowest global index.
template <class Score>
class BestFew {
 public:
  KOKKOS_FUNCTION BestFew(Workspace& room, Offset capacity) : best_(room.take<Entry>(capacity)) {}

  /// Takes up to `wanted` items, of score `least` or more.
  KOKKOS_FUNCTION void start(Index wanted, Score least) {
    wanted_ = wanted;
    size_ = 0;
    bar_ = least;
  }

  /// A quick test that spares most items the offer.
  KOKKOS_FUNCTION bool mayTake(Score score) const { return score >= bar_; }

  KOKKOS_FUNCTION void offer(Score score, GlobalIndex global, Index item) {
    const auto beats = [&](const Entry& other) {
      return score > other.score || (score == other.score && global < other.global);
    };
    if (size_ == wanted_ && !beats(best_(size_ - 1))) return;
    Index place = size_ < wanted_ ? size_++ : size_ - 1;
    for (; place > 0 && beats(best_(place - 1)); --place) best_(place) = best_(place - 1);
    best_(place) = {score, global, item};
    if (size_ == wanted_) bar_ = best_(size_ - 1).score;
  }

  KOKKOS_FUNCTION Index size() const { return size_; }
  KOKKOS_FUNCTION Index operator[](Index rank) const { return best_(rank).item; }

 private:
  struct Entry {
    Score score;
    GlobalIndex global;
    Index item;
  };

  Span<Entry> best_;
  Index wanted_ = 0;
  Index size_ = 0;
  Score bar_ = 0;
};

/// The columns that a growth rule wants in J. Repeats, and columns already there, do no harm.
class Proposal {
 public:
  KOKKOS_FUNCTION explicit Proposal(Workspace& room)
      : columns_(room.take<Index>(room.capacity.entries)) {}

  KOKKOS_FUNCTION void clear() { size_ = 0; }

  KOKKOS_FUNCTION Shortage append(const Index* columns, Index count) {
    if (static_cast<Offset>(size_) + count > columns_.size()) return shortOfEntries;
    Index* const end = columns_.data() + size_;
    for (Index t = 0; t < count; ++t) end[t] = columns[t];
    size_ += count;
    return noShortage;
  }
  KOKKOS_FUNCTION Shortage append(Index column) { return append(&column, 1); }

  /// The indices of the entries of this size or more, or, if that is less, of those whose square is
  /// that share of the largest.
  template <class Scalar>
  KOKKOS_FUNCTION Shortage appendLarge(const Line<Scalar>& line, double least, float share) {
    if (least == 0) return append(line.index, line.length);
    if (static_cast<Offset>(size_) + line.length >= columns_.size()) return shortOfEntries;
    Real<Scalar> largest = 0;
    for (Index t = 0; t < line.length; ++t) largest = max(largest, squared(line.value[t]));
    const auto bar = min(static_cast<Real<Scalar>>(least * least), largest * share);
    Index* end = columns_.data() + size_;
    for (Index t = 0; t < line.length; ++t) {
      *end = line.index[t];
      end += squared(line.value[t]) >= bar ? 1 : 0;
    }
    size_ = static_cast<Index>(end - columns_.data());
    return noShortage;
  }

  KOKKOS_FUNCTION Index size() const { return size_; }
  KOKKOS_FUNCTION Index* data() const { return columns_.data(); }

 private:
  Span<Index> columns_;
  Index size_ = 0;
};

}  // namespace Ifpack2RSAI
