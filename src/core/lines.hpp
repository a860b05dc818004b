#pragma once

// The one type for a rank's part of a sparse matrix, and the ways to write one.

#include "core/loops.hpp"

namespace Ifpack2RSAI {

/// One row or one column.
template <class Scalar>
struct Line {
  const Index* index;
  const Scalar* value;
  Index length;
};

/// Rows or columns in compressed form, with the arrays of Tpetra's local matrices.
template <class Scalar>
struct Lines {
  Array<Offset> start;
  Array<Index> index;
  Array<Scalar> value;

  KOKKOS_FUNCTION Index count() const { return start.size() == 0 ? 0 : sizeOf(start) - 1; }
  KOKKOS_FUNCTION Offset entries() const { return index.size(); }
  KOKKOS_FUNCTION Line<Scalar> operator[](Index l) const {
    const Offset first = start(l);
    return {index.data() + first, value.data() + first, static_cast<Index>(start(l + 1) - first)};
  }
};

template <Place to, class Scalar>
Lines<Scalar> movedTo(const Lines<Scalar>& lines) {
  return {movedTo<to>(lines.start), movedTo<to>(lines.index), movedTo<to>(lines.value)};
}

/// The global index of each row or column that a rank knows of: its own, and then the ghosts.
struct GlobalIndices {
  Index ownCount = largestValue<Index>;  ///< By default, each index stands for itself.
  GlobalIndex first = 0;
  Array<GlobalIndex> own = {};  ///< Empty where they count up from `first`.
  Array<GlobalIndex> ghosts = {};

  KOKKOS_FUNCTION GlobalIndex operator()(Index l) const {
    return l >= ownCount ? ghosts(l - ownCount) : own.size() == 0 ? first + l : own(l);
  }
};

template <Place to>
GlobalIndices movedTo(const GlobalIndices& indices) {
  return {indices.ownCount, indices.first, movedTo<to>(indices.own), movedTo<to>(indices.ghosts)};
}

/// Lines of the given lengths, with their entries still to be written.
template <class Scalar, Place place = Place::device, class LengthOf>
Lines<Scalar> allocateLines(const char* label, Index count, const LengthOf& lengthOf) {
  const auto [start, total] = offsetsOf<place>(label, count, lengthOf);
  return {start, allocate<Index, place>(label, total), allocate<Scalar, place>(label, total)};
}

/// A copy of lineAt(l) for each l. A line that is only a pattern gets zeros.
template <class Scalar, Place place = Place::device, class LineAt>
Lines<Scalar> gatheredLines(const char* label, Index count, const LineAt& lineAt) {
  auto lines = allocateLines<Scalar, place>(
      label, count, KOKKOS_LAMBDA(Index l) { return lineAt(l).length; });
  forEach<place>(
      label, count, KOKKOS_LAMBDA(Index l) {
        const Line<Scalar> line = lineAt(l);
        const Offset first = lines.start(l);
        for (Index t = 0; t < line.length; ++t) {
          lines.index(first + t) = line.index[t];
          lines.value(first + t) = line.value != nullptr ? line.value[t] : Scalar(0);
        }
      });
  return lines;
}

/// A line that is being written.
template <class Scalar>
struct LineWriter {
  KOKKOS_FUNCTION void add(Index j, const Scalar& x) {
    index[length] = j;
    value[length++] = x;
  }

  /// Adds x to the entry at j, if there is one already.
  KOKKOS_FUNCTION void accumulate(Index j, const Scalar& x) {
    Offset place = 0;
    if (placeOf != nullptr) {
      place = placeOf[j] == noIndex ? length : placeOf[j];
      placeOf[j] = static_cast<Index>(place);
    } else {
      while (place < length && index[place] != j) ++place;
    }
    // Whether an index is new cannot be predicted, so there is no branch on it.
    value[length] = Scalar(0);
    index[place] = j;
    value[place] += x;
    length += place == length ? 1 : 0;
  }

  /// Removes the entries for which stays(index, value) is false. No accumulate() may follow.
  template <class Stays>
  KOKKOS_FUNCTION void keepWhere(const Stays& stays) {
    clearMarker();
    Offset kept = 0;
    for (Offset t = 0; t < length; ++t) {
      index[kept] = index[t];
      value[kept] = value[t];
      kept += stays(index[t], value[t]) ? 1 : 0;
    }
    length = kept;
  }

  KOKKOS_FUNCTION void clearMarker() {
    for (Offset t = 0; placeOf != nullptr && t < length; ++t) placeOf[index[t]] = noIndex;
    placeOf = nullptr;
  }

  Index* index;
  Scalar* value;
  Index* placeOf;  ///< A dense marker. A GPU has too many threads to give each one.
  Offset length = 0;
};

/// The lines to which write(l, writer) gives at most boundOf(l) terms. If `width` is given, all
/// indices are below it, and a CPU uses it to accumulate in constant time.
template <class Scalar, class BoundOf, class Write>
Lines<Scalar> writtenLines(const char* label, Index count, const BoundOf& boundOf,
                           const Write& write, Index width = 0) {
  const Index parts = partCount(count);
  const Lines<Scalar> room = allocateLines<Scalar>(label, count, boundOf);
  const auto length = allocate<Index>(label, count);
  const auto markers = filled("markers", isGpu ? 0 : static_cast<Offset>(parts) * width, noIndex);
  forParts(
      label, count, parts, KOKKOS_LAMBDA(Index part, Index begin, Index end) {
        Index* const marker =
            markers.size() > 0 ? &markers(static_cast<Offset>(part) * width) : nullptr;
        Offset e = room.start(begin);
        for (Index l = begin; l < end; e += length(l++)) {
          LineWriter<Scalar> line{room.index.data() + e, room.value.data() + e, marker};
          write(l, line);
          length(l) = static_cast<Index>(line.length);
          line.clearMarker();
        }
      });
  const Offsets offsets = offsetsOf(
      label, count, KOKKOS_LAMBDA(Index l) { return length(l); });
  if (parts == 1)
    return {offsets.start, room.index.slice(0, offsets.total), room.value.slice(0, offsets.total)};

  Lines<Scalar> lines{offsets.start, allocate<Index>(label, offsets.total),
                      allocate<Scalar>(label, offsets.total)};
  forParts(
      "joinParts", count, parts, KOKKOS_LAMBDA(Index, Index begin, Index end) {
        for (Offset from = room.start(begin), e = lines.start(begin), last = lines.start(end);
             e < last; ++e, ++from) {
          lines.index(e) = room.index(from);
          lines.value(e) = room.value(from);
        }
      });
  return lines;
}

/// A few lines that the host writes one after another, where their lengths are not known
/// beforehand.
template <class Scalar>
struct GrowingLines {
  void add(Index j, const Scalar& x) {
    index.push_back(j);
    value.push_back(x);
  }
  void reserve(Offset entries) {
    index.reserve(entries);
    value.reserve(entries);
  }
  void endLine() { start.push_back(index.size()); }
  Index count() const { return static_cast<Index>(start.size()) - 1; }
  template <Place place>
  Lines<Scalar> on() const {
    return {toArray<place>(start), toArray<place>(index), toArray<place>(value)};
  }
  Lines<Scalar> onDevice() const { return on<Place::device>(); }

  std::vector<Offset> start = {0};
  std::vector<Index> index;
  std::vector<Scalar> value;
};

}  // namespace Ifpack2RSAI
