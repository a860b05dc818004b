#pragma once

#include "column/capacity.hpp"
#include "column/local_matrix.hpp"

namespace Ifpack2RSAI {

/// Keeps the few best of what it is offered, best first. Ties go to the lowest global index.
template <class Score>
class BestFew {
 public:
  BestFew(const std::string& label, Offset capacity) : best_(allocate<Entry>(label, capacity)) {}

  /// Takes up to `wanted` items, of score `least` or more.
  void start(Index wanted, Score least) {
    wanted_ = wanted;
    size_ = 0;
    bar_ = least;
  }

  /// A quick test that spares most items the offer.
  bool mayTake(Score score) const { return score >= bar_; }

  void offer(Score score, GlobalIndex global, Index item) {
    const auto beats = [&](const Entry& other) {
      return score > other.score || (score == other.score && global < other.global);
    };
    if (size_ == wanted_ && !beats(best_(size_ - 1))) return;
    Index place = size_ < wanted_ ? size_++ : size_ - 1;
    for (; place > 0 && beats(best_(place - 1)); --place) best_(place) = best_(place - 1);
    best_(place) = {score, global, item};
    if (size_ == wanted_) bar_ = best_(size_ - 1).score;
  }

  Index size() const { return size_; }
  Index operator[](Index rank) const { return best_(rank).item; }

 private:
  struct Entry {
    Score score;
    GlobalIndex global;
    Index item;
  };

  Array<Entry> best_;
  Index wanted_ = 0;
  Index size_ = 0;
  Score bar_ = 0;
};

/// The columns that a growth rule wants in J. Repeats, and columns already there, do no harm.
class Proposal {
 public:
  explicit Proposal(const Capacity& capacity)
      : columns_(allocate<Index>("proposal", capacity.entries)) {}

  void clear() { size_ = 0; }

  Shortage append(const Index* columns, Index count) {
    if (static_cast<Offset>(size_) + count > columns_.extent(0)) return shortOfEntries;
    Index* const end = columns_.data() + size_;
    for (Index t = 0; t < count; ++t) end[t] = columns[t];
    size_ += count;
    return noShortage;
  }
  Shortage append(Index column) { return append(&column, 1); }

  /// The indices of the entries of this size or more, or of half the largest if that is less.
  template <class Scalar>
  Shortage appendLarge(const Line<Scalar>& line, double least) {
    if (least == 0) return append(line.index, line.length);
    if (static_cast<Offset>(size_) + line.length >= columns_.extent(0)) return shortOfEntries;
    Real<Scalar> largest = 0;
    for (Index t = 0; t < line.length; ++t) largest = std::max(largest, squared(line.value[t]));
    const auto bar = std::min(static_cast<Real<Scalar>>(least * least), largest / 4);
    Index* end = columns_.data() + size_;
    for (Index t = 0; t < line.length; ++t) {
      *end = line.index[t];
      end += squared(line.value[t]) >= bar ? 1 : 0;
    }
    size_ = static_cast<Index>(end - columns_.data());
    return noShortage;
  }

  Index size() const { return size_; }
  Index* data() const { return columns_.data(); }

 private:
  Array<Index> columns_;
  Index size_ = 0;
};

}  // namespace Ifpack2RSAI
