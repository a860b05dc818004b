#pragma once

#include <numeric>

#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

/// The lengths by which lines are judged. They depend on n and nnz(A) alone.
struct LineLengths {
  LineLengths(long long n, long long nnz) {
    const double exact = n > 0 ? static_cast<double>(nnz) / static_cast<double>(n) : 0;
    mean = std::max(1, static_cast<Index>(std::ceil(exact)));
    dense = static_cast<Index>(std::clamp(10 * exact, 10.0, 5e7));
    guarded = std::max(2 * dense, 256);
    full = static_cast<Index>(std::clamp<long long>(n / 8, 8LL * guarded, 1000000000));
  }

  Index mean;
  Index dense;    ///< A longer line is dense.
  Index guarded;  ///< The most entries that a guarded line keeps.
  Index full;     ///< A guard would lose most of a longer line, so it is better split off.
};

template <class Scalar>
Index countLonger(const Lines<Scalar>& lines, Index length) {
  Index count = 0;
  for (Index l = 0; l < lines.count(); ++l) count += lines[l].length > length ? 1 : 0;
  return count;
}

/// The positions in a line of its `count` largest entries by sizeOf(position), the largest first.
template <class SizeOf>
std::vector<Index> largestPositions(Index length, Index count, const SizeOf& sizeOf) {
  std::vector<Index> positions(length);
  std::iota(positions.begin(), positions.end(), 0);
  std::partial_sort(positions.begin(), positions.begin() + count, positions.end(),
                    [&](Index a, Index b) {
                      return std::make_pair(sizeOf(b), a) < std::make_pair(sizeOf(a), b);
                    });
  positions.resize(count);
  return positions;
}

enum class Remainder { forgotten, kept };

/// A copy in which each dense line has only its largest entries, the largest first. So no column of
/// M costs more, and no rank fetches more, as the dense lines get longer.
template <class Scalar>
Lines<Scalar> guarded(const Lines<Scalar>& lines, const LineLengths& lengths, Remainder remainder) {
  const Index extra = remainder == Remainder::kept ? 1 : 0;
  auto copy = allocateLines<Scalar>("guarded", lines.count(), [&](Index l) {
    return lines[l].length > lengths.guarded ? lengths.guarded + extra : lines[l].length;
  });
  forEach("guardLines", lines.count(), [&](Index l) {
    const Line<Scalar> line = lines[l];
    Offset e = copy.start(l);
    if (line.length <= lengths.dense) {
      std::copy_n(line.index, line.length, copy.index.data() + e);
      std::copy_n(line.value, line.length, copy.value.data() + e);
      return;
    }
    const Index count = std::min(line.length, lengths.guarded);
    std::vector<bool> isKept(line.length);
    const auto sizeOf = [&](Index t) { return magnitude(line.value[t]); };
    for (const Index t : largestPositions(line.length, count, sizeOf)) {
      copy.index(e) = line.index[t];
      copy.value(e++) = line.value[t];
      isKept[t] = true;
    }
    if (e == copy.start(l + 1)) return;
    Real<Scalar> squares = 0;
    for (Index t = 0; t < line.length; ++t) squares += isKept[t] ? 0 : squared(line.value[t]);
    copy.index(e) = remainderRow(l);
    copy.value(e) = Scalar(std::sqrt(squares));
  });
  return copy;
}

}  // namespace Ifpack2RSAI
