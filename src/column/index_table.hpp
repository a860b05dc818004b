#pragma once

#include "column/workspace.hpp"

namespace Ifpack2RSAI {

/// Numbers indices in the order in which they are first met.
///
/// It is a hash table, not a marker for each index of A, so its size follows the column at hand.
class IndexTable {
 public:
  /// The capacity is a power of two.
  KOKKOS_FUNCTION IndexTable(Workspace& room, Offset capacity)
      : sparseness_(room.capacity.slotsPerKey),
        slots_(room.take<Slot>(sparseness_ * capacity)),
        met_(room.take<Met>(capacity + 1)) {
    while (fewestBits_ < 11 && Offset{2} << fewestBits_ <= slots_.size()) ++fewestBits_;
    if (room.block != nullptr) rehash(fewestBits_);
  }

  KOKKOS_FUNCTION Index size() const { return size_; }
  KOKKOS_FUNCTION Index operator[](Index position) const { return met_(position).key; }

  KOKKOS_FUNCTION bool has(Index key) const {
    return slots_(find(slots_.data(), bits_, key)).key == key;
  }

  KOKKOS_FUNCTION void clear() {
    const Index count = size_;
    for (Index p = 0; p < count; ++p) slots_(met_(p).slot).key = vacant;
    // After a large column, go back towards a table that fits the cache.
    if (bits_ > fewestBits_ && slotCount() > 32 * sparseness_ * static_cast<Offset>(count)) --bits_;
    size_ = 0;
  }

  /// Writes the position of each key, entering the new ones. False if they might not fit.
  KOKKOS_FUNCTION bool enter(const Index* keys, Index count, Index* positions) {
    if (!reserve(static_cast<Offset>(size_) + count)) return false;
    Slot* const slots = slots_.data();
    Met* const met = met_.data();
    const unsigned bits = bits_;
    Index size = size_;
    for (Index t = 0; t < count; ++t) {
      // Whether a key is new cannot be predicted, so there is no branch on it.
      const Index key = keys[t];
      const unsigned slot = find(slots, bits, key);
      const Slot found = slots[slot];
      const Index isNew = found.key == vacant ? 1 : 0;
      const Index position = found.position + ((size - found.position) & -isNew);
      slots[slot] = {key, position};
      met[size] = {key, slot};
      size += isNew;
      positions[t] = position;
    }
    size_ = size;
    return true;
  }

 private:
  struct Slot {
    Index key;
    Index position;
  };
  struct Met {
    Index key;
    unsigned slot;
  };

  static constexpr Index vacant = noIndex;

  KOKKOS_FUNCTION Offset slotCount() const { return Offset{1} << bits_; }

  KOKKOS_FUNCTION static unsigned find(const Slot* slots, unsigned bits, Index key) {
    constexpr unsigned goldenRatio = 2654435769U;
    const auto taken = [key](Index other) {
      return min(static_cast<unsigned>(other ^ key), static_cast<unsigned>(~other)) != 0;
    };
    unsigned slot = (static_cast<unsigned>(key) * goldenRatio) >> (32 - bits);
    while (taken(slots[slot].key)) slot = (slot + 1) & ((1U << bits) - 1);
    return slot;
  }

  KOKKOS_FUNCTION bool reserve(Offset count) {
    if (sparseness_ * count <= slotCount()) return true;
    if (count >= met_.size()) return false;
    unsigned bits = bits_;
    while ((Offset{1} << bits) < sparseness_ * count) ++bits;
    rehash(bits);
    return true;
  }

  KOKKOS_FUNCTION void rehash(unsigned bits) {
    bits_ = bits;
    for (Offset slot = 0; slot < slotCount(); ++slot) slots_(slot) = {vacant, 0};
    for (Index p = 0; p < size_; ++p) {
      met_(p).slot = find(slots_.data(), bits_, met_(p).key);
      slots_(met_(p).slot) = {met_(p).key, p};
    }
  }

  Offset sparseness_;
  Span<Slot> slots_;
  Span<Met> met_;
  unsigned fewestBits_ = 1;  ///< The table starts small enough for the cache.
  unsigned bits_ = 0;
  Index size_ = 0;
};

}  // namespace Ifpack2RSAI
