#pragma once

#include "core/scalars.hpp"

// Marks a function template that the device runs with some arguments, and only the host with
// others.
#ifdef __NVCC__
#define IFPACK2RSAI_EITHER_SIDE _Pragma("nv_exec_check_disable")
#else
#define IFPACK2RSAI_EITHER_SIDE
#endif

namespace Ifpack2RSAI {

/// Why a column stopped short. Each is a bit, so that a pass can collect them.
enum Shortage : unsigned {
  noShortage = 0,
  shortOfLines = 1U << 0,  ///< It needs rows or columns of another rank.
  shortOfPattern = 1U << 1,
  shortOfRows = 1U << 2,
  shortOfColumns = 1U << 3,
  shortOfEntries = 1U << 4,
  shortOfBlock = 1U << 5,
  shortOfStorage = 1U << 6,   ///< There is no room for its result.
  shortOfAccuracy = 1U << 7,  ///< It needs a QR, which the device kernel does not have.
};

/// The size of a thread's workspace. It follows the largest column, never the size of A. The
/// defaults are where the host starts.
struct Capacity {
  Offset pattern = 256;                    ///< |J|; a multiple of the panel width.
  Offset rows = 4096;                      ///< |I|; a power of two.
  Offset columns = 4096;                   ///< Columns looked at; a power of two.
  Offset entries = 1 << 16;                ///< Entries of A(:, J).
  Offset slotsPerKey = 8;                  ///< Of the hash tables; a power of two.
  bool searches = true;                    ///< Whether there is room for a GainSearch.
  Offset dominant = largestValue<Offset>;  ///< The residual entries that a loop picks.
  Offset block = 1 << 17;                  ///< |I| |J|, for QR.

  /// Grows by what was lacking, and returns whether anything grew.
  bool relieve(unsigned shortages) {
    if (shortages & shortOfPattern) pattern *= 2;
    if (shortages & shortOfRows) rows *= 4;
    if (shortages & shortOfColumns) columns *= 4;
    if (shortages & shortOfEntries) entries *= 4;
    if (shortages & shortOfBlock) block *= 4;
    return (shortages & ~(shortOfLines | shortOfStorage)) != 0;
  }
};

/// A piece of a workspace.
template <class T>
class Span {
 public:
  KOKKOS_FUNCTION Span(T* data, Offset size) : data_(data), size_(size) {}

  KOKKOS_FUNCTION T* data() const { return data_; }
  KOKKOS_FUNCTION Offset size() const { return size_; }
  KOKKOS_FUNCTION T& operator()(Offset i) const { return data_[i]; }

 private:
  T* data_;
  Offset size_;
};

/// Rounds up to a boundary at which any of our types may begin.
KOKKOS_INLINE_FUNCTION Offset aligned(Offset bytes) { return (bytes + 15) / 16 * 16; }

/// Cuts a thread's arrays from one block of memory. Without a block, it only adds up their sizes.
struct Workspace {
  template <class T>
  KOKKOS_FUNCTION Span<T> take(Offset count) {
    T* const data = block == nullptr ? nullptr : reinterpret_cast<T*>(block + used);
    used += aligned(count * sizeof(T));
    return {data, count};
  }

  Capacity capacity;
  char* block = nullptr;
  Offset used = 0;
};

/// The bytes that one Loop takes from its workspace.
template <class Loop>
Offset workspaceBytes(const Capacity& capacity) {
  Workspace sizes{capacity};
  const Loop loop(sizes);
  // Threads must not share a line of the cache.
  return (sizes.used + 127) / 128 * 128;
}

}  // namespace Ifpack2RSAI
