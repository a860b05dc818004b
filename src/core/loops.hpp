#pragma once

// Labelled Kokkos loops, on the device unless they are told otherwise. A body is a KOKKOS_LAMBDA.

#include "core/array.hpp"

namespace Ifpack2RSAI {

inline Index threadCount() {
  return static_cast<Index>(Kokkos::DefaultHostExecutionSpace().concurrency());
}

/// The label and the range of one launch.
template <Place place, class Count>
struct Launch {
  Launch(const char* name, Count n) : label(std::string("Ifpack2RSAI::") + name), range(0, n) {
    simulate(place);
  }
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;
  ~Launch() { simulate(Place::host); }

  static void simulate([[maybe_unused]] Place running) {
#ifdef IFPACK2RSAI_SIMULATE_GPU
    simulatedPlace = running;
#endif
  }

  std::string label;
  Kokkos::RangePolicy<SpaceOf<place>, Kokkos::IndexType<Count>> range;
};

template <Place place = Place::device, class Count, class Body>
void forEach(const char* label, Count n, const Body& body) {
  if (n == 0) return;
  const Launch<place, Count> launch(label, n);
  Kokkos::parallel_for(launch.label, launch.range, body);
}

/// Into how many parts n rows are cut: one for each thread of a CPU, or one for each row.
inline Index partCount(Index n) { return isGpu ? n : threadCount(); }

/// Cuts [0, n) into equal parts, and calls body(part, begin, end) for each.
template <class Body>
void forParts(const char* label, Index n, Index parts, const Body& body) {
  forEach(
      label, parts, KOKKOS_LAMBDA(Index part) {
        body(part, static_cast<Index>(GlobalIndex{n} * part / parts),
             static_cast<Index>(GlobalIndex{n} * (part + 1) / parts));
      });
}

template <class Total, class Count, class Add>
struct Reduction {
  using value_type = Total;
  KOKKOS_FUNCTION void operator()(Count i, Total& total) const { add(i, total); }
  KOKKOS_FUNCTION void init(Total& total) const { total = Total(); }
  KOKKOS_FUNCTION void join(Total& total, const Total& other) const { total.join(other); }
#if KOKKOS_VERSION < 30700
  KOKKOS_FUNCTION void join(volatile Total& total, const volatile Total& other) const {
    join(const_cast<Total&>(total), const_cast<const Total&>(other));
  }
#endif
  Add add;
};

/// Calls add(i, total) for each i. Each thread starts from Total(), and Total::join() merges them.
template <class Total, class Count, class Add>
Total totalOf(const char* label, Count n, const Add& add) {
  Total total;
  const Launch<Place::device, Count> launch(label, n);
  if (n > 0)
    Kokkos::parallel_reduce(launch.label, launch.range, Reduction<Total, Count, Add>{add}, total);
  return total;
}

template <class T>
struct Largest {
  KOKKOS_FUNCTION void join(const Largest& other) { value = max(value, other.value); }
  T value = std::is_integral_v<T> ? smallestValue<T> : -largestValue<T>;
};

template <class T>
struct Sum {
  KOKKOS_FUNCTION void join(const Sum& other) { value += other.value; }
  T value = 0;
};

/// The largest body(i), or `least` if that is larger. It does not depend on the threads.
template <class T, class Body>
T largestOf(const char* label, Index n, const Body& body, T least = 0) {
  const auto add = KOKKOS_LAMBDA(Index i, Largest<T> & total) {
    total.join({static_cast<T>(body(i))});
  };
  return max(least, totalOf<Largest<T>>(label, n, add).value);
}

/// The sum of body(i), in integers so that it does not depend on the threads either.
template <class Integer = std::int64_t, class Count, class Body>
Integer sumOf(const char* label, Count n, const Body& body) {
  const auto add = KOKKOS_LAMBDA(Count i, Sum<Integer> & total) {
    total.value += static_cast<Integer>(body(i));
  };
  return totalOf<Sum<Integer>>(label, n, add).value;
}

/// Calls holds(i) for every i, even after one has held.
template <class Count, class Holds>
bool anyOf(const char* label, Count n, const Holds& holds) {
  return sumOf(label, n, holds) > 0;
}

/// Those below n for which that holds, in order. holds(i) is called more than once.
template <class Holds>
Array<Index> indicesWhere(const char* label, Index n, const Holds& holds) {
  auto found = allocate<Index>(label, sumOf(label, n, holds));
  if (found.size() == 0) return found;
  const Launch<Place::device, Index> launch(label, n);
  Kokkos::parallel_scan(
      launch.label, launch.range, KOKKOS_LAMBDA(Index i, Index & place, bool isFinal) {
        if (!holds(i)) return;
        if (isFinal) found(place) = i;
        ++place;
      });
  return found;
}

struct Offsets {
  Array<Offset> start;  ///< One for each line, and then the total.
  Offset total;
};

/// Of n lines with these lengths. lengthOf is called once for each line.
template <Place place = Place::device, class LengthOf>
Offsets offsetsOf(const char* label, Index n, const LengthOf& lengthOf) {
  const auto start = allocate<Offset, place>(label, static_cast<Offset>(n) + 1);
  forEach<place>(
      label, n + 1,
      KOKKOS_LAMBDA(Index l) { start(l) = l < n ? static_cast<Offset>(lengthOf(l)) : 0; });
  Offset total = 0;
  const Launch<place, Index> launch(label, n + 1);
  Kokkos::parallel_scan(
      launch.label, launch.range,
      KOKKOS_LAMBDA(Index l, Offset & sum, bool isFinal) {
        const Offset length = start(l);
        if (isFinal) start(l) = sum;
        sum += length;
      },
      total);
  return {start, total};
}

/// The array of valueAt(i).
template <class T, class Count, class ValueAt>
Array<T> tabulated(const char* label, Count size, const ValueAt& valueAt) {
  auto array = allocate<T>(label, size);
  forEach(
      label, size, KOKKOS_LAMBDA(Count i) { array(i) = static_cast<T>(valueAt(i)); });
  return array;
}

template <class T>
Array<T> filled(const char* label, Offset size, T value) {
  return tabulated<T>(
      label, size, KOKKOS_LAMBDA(Offset) { return value; });
}

/// A copy of the first `kept` values, and then `value` up to that size.
template <class T>
Array<T> extended(const Array<T>& array, Offset kept, Offset size, T value = T()) {
  return tabulated<T>(
      "extended", size, KOKKOS_LAMBDA(Offset i) { return i < kept ? array(i) : value; });
}

template <class T>
Array<T> copyOf(const Array<T>& array) {
  return extended(array, array.size(), array.size());
}

/// A copy of an array or a view that the device can read, in another type.
template <class T, class View>
Array<T> converted(const View& view) {
  return tabulated<T>(
      "convert", view.size(), KOKKOS_LAMBDA(Offset i) { return view(i); });
}

inline Array<Index> countingUpTo(Index n) {
  return tabulated<Index>(
      "count", n, KOKKOS_LAMBDA(Index i) { return i; });
}

template <class T>
bool areEqual(const Array<T>& a, const Array<T>& b) {
  if (a.size() != b.size() || a.view().data() == b.view().data()) return a.size() == b.size();
  return !anyOf(
      "compare", a.size(), KOKKOS_LAMBDA(Offset i) { return a(i) != b(i); });
}

}  // namespace Ifpack2RSAI
