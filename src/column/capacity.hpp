#pragma once

#include "column/types.hpp"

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
  shortOfStorage = 1U << 6,  ///< There is no room for its result.
};

/// The size of a thread's workspace. It follows the largest column, never the size of A.
struct Capacity {
  Offset pattern = 256;      ///< |J|; a multiple of the panel width.
  Offset rows = 4096;        ///< |I|; a power of two.
  Offset columns = 4096;     ///< Columns looked at; a power of two.
  Offset entries = 1 << 16;  ///< Entries of A(:, J).
  Offset block = 1 << 17;    ///< |I| |J|, for QR.

  /// Returns whether anything grew.
  bool relieve(unsigned shortages) {
    if (shortages & shortOfPattern) pattern *= 2;
    if (shortages & shortOfRows) rows *= 4;
    if (shortages & shortOfColumns) columns *= 4;
    if (shortages & shortOfEntries) entries *= 4;
    if (shortages & shortOfBlock) block *= 4;
    return (shortages & ~(shortOfLines | shortOfStorage)) != 0;
  }
};

}  // namespace Ifpack2RSAI
