#pragma once

#include "column/types.hpp"

namespace Ifpack2RSAI {

/// Numbers indices in the order in which they are first met.
///
/// It is a hash table, not a marker for each index of A, so its size follows the column at hand.
class IndexTable {
 public:
  /// The capacity is a power of two.
  IndexTable(const std::string& label, Offset capacity)
      : slots_(allocate<Slot>(label + "::slots", sparseness * capacity)),
        met_(allocate<Met>(label + "::met", capacity + 1)) {
    rehash(fewestBits);
  }

  Index size() const { return size_; }
  Index operator[](Index position) const { return met_(position).key; }

  bool has(Index key) const { return slots_(find(slots_.data(), bits_, key)).key == key; }

  void clear() {
    const Index count = size_;
    for (Index p = 0; p < count; ++p) slots_(met_(p).slot).key = vacant;
    // After a large column, go back towards a table that fits the cache.
    if (bits_ > fewestBits && slotCount() > 32 * sparseness * static_cast<Offset>(count)) --bits_;
    size_ = 0;
  }

  /// Writes the position of each key, entering the new ones. False if they might not fit.
  bool enter(const Index* keys, Index count, Index* positions) {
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
  static constexpr unsigned fewestBits = 11;
  static constexpr Offset sparseness = 8;

  Offset slotCount() const { return Offset{1} << bits_; }

  static unsigned find(const Slot* slots, unsigned bits, Index key) {
    constexpr unsigned goldenRatio = 2654435769U;
    const auto taken = [key](Index other) {
      return std::min(static_cast<unsigned>(other ^ key), static_cast<unsigned>(~other)) != 0;
    };
    unsigned slot = (static_cast<unsigned>(key) * goldenRatio) >> (32 - bits);
    while (__builtin_expect(taken(slots[slot].key), 0)) slot = (slot + 1) & ((1U << bits) - 1);
    return slot;
  }

  bool reserve(Offset count) {
    if (sparseness * count <= slotCount()) return true;
    if (count >= met_.extent(0)) return false;
    unsigned bits = bits_;
    while ((Offset{1} << bits) < sparseness * count) ++bits;
    rehash(bits);
    return true;
  }

  void rehash(unsigned bits) {
    bits_ = bits;
    for (Offset slot = 0; slot < slotCount(); ++slot) slots_(slot) = {vacant, 0};
    for (Index p = 0; p < size_; ++p) {
      met_(p).slot = find(slots_.data(), bits_, met_(p).key);
      slots_(met_(p).slot) = {met_(p).key, p};
    }
  }

  Array<Slot> slots_;
  Array<Met> met_;
  unsigned bits_ = 0;
  Index size_ = 0;
};

}  // namespace Ifpack2RSAI
