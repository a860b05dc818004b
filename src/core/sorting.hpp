#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
KOKKOS_FUNCTION bool isSorted(const Line<Scalar>& line, const GlobalIndices& keyOf) {
  int descents = 0;
  if (keyOf.own.size() + keyOf.ghosts.size() == 0) {
    for (Index t = 1; t < line.length; ++t) descents += line.index[t - 1] > line.index[t] ? 1 : 0;
  } else {
    for (Index t = 1; t < line.length; ++t)
      descents += keyOf(line.index[t - 1]) > keyOf(line.index[t]) ? 1 : 0;
  }
  return descents == 0;
}

/// Exchanges the first sorted run of a line with the smaller entries that follow it. Between local
/// and global order, that is often all that there is to do.
template <class Scalar>
KOKKOS_FUNCTION void exchangeFirstRuns(Index* index, Scalar* value, Index length,
                                       const GlobalIndices& keyOf) {
  const auto reverse = [&](Index first, Index end) {
    for (--end; first < end; ++first, --end) {
      const Index j = index[first];
      const Scalar x = value[first];
      index[first] = index[end];
      value[first] = value[end];
      index[end] = j;
      value[end] = x;
    }
  };
  Index middle = 1;
  while (middle < length && keyOf(index[middle - 1]) <= keyOf(index[middle])) ++middle;
  Index end = middle;
  while (end < length && keyOf(index[end]) < keyOf(index[0])) ++end;
  if (end == middle) return;
  reverse(0, middle);
  reverse(middle, end);
  reverse(0, end);
}

/// Shell's sort, which needs no memory, and is insertion sort on a short line.
template <class Scalar>
KOKKOS_FUNCTION void sortEntries(Index* index, Scalar* value, Index length,
                                 const GlobalIndices& keyOf) {
  Index gap = 1;
  while (gap < length / 6) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (Index t = gap; t < length; ++t) {
      const Index j = index[t];
      const Scalar x = value[t];
      const GlobalIndex key = keyOf(j);
      Index u = t;
      for (; u >= gap && key < keyOf(index[u - gap]); u -= gap) {
        index[u] = index[u - gap];
        value[u] = value[u - gap];
      }
      index[u] = j;
      value[u] = x;
    }
  }
}

/// Sorts each line in place, by the key of its indices, which by default is the index itself.
template <class Scalar>
void sortLines(const Lines<Scalar>& lines, const GlobalIndices& keyOf = {}) {
  // One thread of a GPU would take seconds over a dense line, so the host sorts those.
  constexpr Index longest = isGpu ? 4096 : largestValue<Index>;
  const bool areSomeLeft = anyOf(
      "sortLines", lines.count(), KOKKOS_LAMBDA(Index l) {
        const Index length = lines[l].length;
        if (isSorted(lines[l], keyOf)) return false;
        if (length > longest) return true;
        Index* const index = &lines.index(lines.start(l));
        Scalar* const value = &lines.value(lines.start(l));
        exchangeFirstRuns(index, value, length, keyOf);
        if (!isSorted(lines[l], keyOf)) sortEntries(index, value, length, keyOf);
        return false;
      });
  if (!areSomeLeft) return;
  const Lines<Scalar> host = movedTo<Place::host>(lines);
  const GlobalIndices keys = movedTo<Place::host>(keyOf);
  for (Index l = 0; l < host.count(); ++l) {
    if (host[l].length > longest)
      sortEntries(&host.index(host.start(l)), &host.value(host.start(l)), host[l].length, keys);
  }
  copyValues<Place::device, Place::host>(lines.index.view().data(), host.index.data(),
                                         host.entries());
  copyValues<Place::device, Place::host>(lines.value.view().data(), host.value.data(),
                                         host.entries());
}

/// The lines themselves if they are sorted, and else a sorted copy.
template <class Scalar>
Lines<Scalar> sorted(const Lines<Scalar>& lines, const GlobalIndices& keyOf = {}) {
  if (!anyOf(
          "checkOrder", lines.count(),
          KOKKOS_LAMBDA(Index l) { return !isSorted(lines[l], keyOf); }))
    return lines;
  Lines<Scalar> copy{lines.start, copyOf(lines.index), copyOf(lines.value)};
  sortLines(copy, keyOf);
  return copy;
}

}  // namespace Ifpack2RSAI
