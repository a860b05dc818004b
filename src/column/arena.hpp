#pragma once

#include "column/workspace.hpp"
#include "core/array.hpp"

namespace Ifpack2RSAI {

/// A block from which threads cut room for results whose size is not known beforehand.
struct Arena {
  /// A thread's private stretch of the block, so that most pieces need no atomic operation.
  struct Cursor {
    char* next = nullptr;
    Offset left = 0;
  };

  /// Null when the block is used up.
  KOKKOS_FUNCTION char* take(Cursor& cursor, Offset bytes) const {
    bytes = aligned(bytes);
    if (bytes > cursor.left) {
      const Offset claimed = max(bytes, stretch);
      const Offset start = Kokkos::atomic_fetch_add(&used(0), claimed);
      if (start + claimed > block.size()) return nullptr;
      cursor = {block.data() + start, claimed};
    }
    char* const piece = cursor.next;
    cursor = {piece + bytes, cursor.left - bytes};
    return piece;
  }

  Array<char> block;
  Array<Offset> used;  ///< One counter.
  Offset stretch = 0;
};

/// Owns the blocks of an arena. When one is used up, it adds a larger one between two passes.
template <Place place>
class GrowingArena {
 public:
  explicit GrowingArena(Offset firstBytes) : nextBytes_(max(firstBytes, 16 * stretch)) {}

  bool isUsedUp() const {
    Offset used = 0;
    if (!blocks_.empty()) copyValues<Place::host, place>(&used, counter(), 1);
    return used >= arena_.block.size();
  }

  /// For the next pass.
  const Arena& withRoom() {
    if (!isUsedUp()) return arena_;
    blocks_.push_back(allocate<char, place>("arena", nextBytes_));
    arena_ = {blocks_.back(), allocate<Offset, place>("arena", 1), stretch};
    const Offset none = 0;
    copyValues<place, Place::host>(counter(), &none, 1);
    nextBytes_ *= 2;
    return arena_;
  }

 private:
  /// A GPU has so many threads that long stretches would be left mostly unused.
  static constexpr Offset stretch = place == Place::host ? 1 << 16 : 256;

  Offset* counter() const { return arena_.used.template view<place>().data(); }

  std::vector<Array<char>> blocks_;
  Arena arena_;
  Offset nextBytes_;
};

}  // namespace Ifpack2RSAI
