#pragma once

// Copies and changes of lines that are on the device.

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// The values are copied, and the pattern is shared.
template <class Scalar>
Lines<Scalar> withOwnValues(const Lines<Scalar>& lines) {
  return {lines.start, lines.index, copyOf(lines.value)};
}

/// Real lines are shared, not copied.
template <class Scalar>
Lines<Scalar> conjugated(const Lines<Scalar>& lines) {
  if (!isComplex<Scalar>) return lines;
  return {lines.start, lines.index,
          tabulated<Scalar>(
              "conjugate", lines.entries(),
              KOKKOS_LAMBDA(Offset e) { return conjugate(lines.value(e)); })};
}

/// The same values, with numberOf(j) for each index j.
template <class Scalar, class NumberOf>
Lines<Scalar> renumbered(const Lines<Scalar>& lines, const NumberOf& numberOf) {
  return {lines.start,
          tabulated<Index>(
              "renumber", lines.entries(),
              KOKKOS_LAMBDA(Offset e) { return numberOf(lines.index(e)); }),
          lines.value};
}

/// The lines of that list, on the host.
template <class Scalar>
Lines<Scalar> selectedOnHost(const Lines<Scalar>& lines, const Array<Index>& list) {
  return movedTo<Place::host>(gatheredLines<Scalar>(
      "select", sizeOf(list), KOKKOS_LAMBDA(Index s) { return lines[list(s)]; }));
}

/// The first `count` lines, with others[s] for line list(s).
template <class Scalar>
Lines<Scalar> replaced(const Lines<Scalar>& lines, Index count, const Array<Index>& list,
                       const Lines<Scalar>& others) {
  if (list.size() == 0 && count == lines.count()) return lines;
  const auto place = filled("replace", count, noIndex);
  forEach(
      "replace", sizeOf(list), KOKKOS_LAMBDA(Index s) { place(list(s)) = s; });
  return gatheredLines<Scalar>(
      "replace", count,
      KOKKOS_LAMBDA(Index l) { return place(l) == noIndex ? lines[l] : others[place(l)]; });
}

/// The lines of both, in turn.
template <class Scalar>
Lines<Scalar> joined(const Lines<Scalar>& first, const Lines<Scalar>& second) {
  if (second.count() == 0) return first;
  if (first.count() == 0) return second;
  const Index count = first.count();
  return gatheredLines<Scalar>(
      "join", count + second.count(),
      KOKKOS_LAMBDA(Index l) { return l < count ? first[l] : second[l - count]; });
}

template <class Scalar>
Index longestOf(const Lines<Scalar>& lines) {
  return largestOf<Index>(
      "longestLine", lines.count(), KOKKOS_LAMBDA(Index l) { return lines[l].length; });
}

/// Multiplies each line by its factor. Returns a line that overflowed, or noIndex.
template <class Scalar>
Index scaleLines(const Lines<Scalar>& lines, const Array<double>& factors) {
  return largestOf<Index>(
      "scaleLines", lines.count(),
      KOKKOS_LAMBDA(Index l) {
        bool finite = true;
        for (Offset e = lines.start(l); e < lines.start(l + 1); ++e) {
          lines.value(e) = times(lines.value(e), factors(l));
          finite &= isFinite(lines.value(e));
        }
        return finite ? noIndex : l;
      },
      noIndex);
}

/// Fills line l of `copy`, which has room for just the entries for which keeps(l, position) holds.
template <class Scalar, class Keeps>
KOKKOS_FUNCTION void copyKept(const Lines<Scalar>& lines, Index l, const Lines<Scalar>& copy,
                              const Keeps& keeps) {
  // Whether an entry stays cannot be predicted, so there is no branch on it.
  for (Offset e = lines.start(l), to = copy.start(l), end = copy.start(l + 1); to < end; ++e) {
    copy.index(to) = lines.index(e);
    copy.value(to) = lines.value(e);
    to += keeps(l, e) ? 1 : 0;
  }
}

/// A copy with the entries for which keeps(line, position) holds.
template <class Scalar, class Keeps>
Lines<Scalar> filtered(const Lines<Scalar>& lines, const Keeps& keeps) {
  auto copy = allocateLines<Scalar>(
      "filter", lines.count(), KOKKOS_LAMBDA(Index l) {
        Index length = 0;
        for (Offset e = lines.start(l); e < lines.start(l + 1); ++e) length += keeps(l, e) ? 1 : 0;
        return length;
      });
  forEach(
      "filter", lines.count(), KOKKOS_LAMBDA(Index l) { copyKept(lines, l, copy, keeps); });
  return copy;
}

/// Sums the entries of sorted lines that share an index, and removes those that come to zero. It
/// overwrites the values of `lines`.
template <class Scalar>
Lines<Scalar> withRepeatsSummed(const Lines<Scalar>& lines) {
  forEach(
      "sumRepeats", lines.count(), KOKKOS_LAMBDA(Index l) {
        for (Offset e = lines.start(l) + 1; e < lines.start(l + 1); ++e) {
          if (lines.index(e) != lines.index(e - 1)) continue;
          lines.value(e) += lines.value(e - 1);
          lines.value(e - 1) = Scalar(0);
        }
      });
  return filtered(
      lines, KOKKOS_LAMBDA(Index, Offset e) { return lines.value(e) != Scalar(0); });
}

}  // namespace Ifpack2RSAI
