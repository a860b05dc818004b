#pragma once

#include <numeric>

#include "column/local_matrix.hpp"
#include "core/line_tools.hpp"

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
Array<Index> linesLongerThan(const Lines<Scalar>& lines, Index length) {
  return indicesWhere(
      "findLongLines", lines.count(), KOKKOS_LAMBDA(Index l) { return lines[l].length > length; });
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
  // They are few, and each is too long for one thread of a GPU, so the host cuts them.
  const Array<Index> list = linesLongerThan(lines, lengths.dense);
  const Lines<Scalar> dense = selectedOnHost(lines, list);
  GrowingLines<Scalar> cut;
  for (const Index l : toVector(list)) {
    const Line<Scalar> line = dense[cut.count()];
    std::vector<bool> isKept(line.length);
    const auto sizeAt = [&](Index t) { return magnitude(line.value[t]); };
    for (const Index t :
         largestPositions(line.length, std::min(line.length, lengths.guarded), sizeAt)) {
      cut.add(line.index[t], line.value[t]);
      isKept[t] = true;
    }
    if (remainder == Remainder::kept && line.length > lengths.guarded) {
      Real<Scalar> squares = 0;
      for (Index t = 0; t < line.length; ++t) squares += isKept[t] ? 0 : squared(line.value[t]);
      cut.add(remainderRow(l), Scalar(std::sqrt(squares)));
    }
    cut.endLine();
  }
  return replaced(lines, lines.count(), list, cut.onDevice());
}

}  // namespace Ifpack2RSAI
