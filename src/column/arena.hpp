#pragma once

#include <vector>

#include "column/types.hpp"

namespace Ifpack2RSAI {

/// Memory for results whose size is not known beforehand. Threads cut pieces from its newest
/// block, and when that is used up, the host adds a larger one between passes.
class Arena {
 public:
  /// A thread's private stretch of the block, so that most pieces need no atomic operation.
  struct Cursor {
    char* next = nullptr;
    Offset left = 0;
  };

  Arena(std::string label, Offset firstBytes)
      : label_(std::move(label)), nextBytes_(std::max(firstBytes, 16 * stretch)) {}

  static Offset aligned(Offset bytes) { return (bytes + alignment - 1) / alignment * alignment; }

  /// Null when the block is used up.
  char* take(Cursor& cursor, Offset bytes) {
    bytes = aligned(bytes);
    if (bytes > cursor.left) {
      const Offset claimed = std::max(bytes, stretch);
      const Offset start = Kokkos::atomic_fetch_add(&used_, claimed);
      if (start + claimed > size_) return nullptr;
      cursor = {data_ + start, claimed};
    }
    char* const piece = cursor.next;
    cursor = {piece + bytes, cursor.left - bytes};
    return piece;
  }

  /// They keep all pieces alive.
  const std::vector<Array<char>>& blocks() const { return blocks_; }

  void growIfUsedUp() {
    if (used_ < size_) return;
    blocks_.push_back(allocate<char>(label_, nextBytes_));
    data_ = blocks_.back().data();
    size_ = nextBytes_;
    used_ = 0;
    nextBytes_ *= 2;
  }

 private:
  static constexpr Offset alignment = 16;
  static constexpr Offset stretch = 1 << 16;

  std::string label_;
  std::vector<Array<char>> blocks_;
  char* data_ = nullptr;
  Offset size_ = 0;
  Offset used_ = 0;
  Offset nextBytes_;
};

}  // namespace Ifpack2RSAI
