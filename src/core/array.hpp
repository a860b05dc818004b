#pragma once

#include <algorithm>
#include <string>
#include <vector>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

#include "core/scalars.hpp"

namespace Ifpack2RSAI {

/// Where the set-up runs. "The device" means this space, also where it is the host's own threads.
using ExecutionSpace = Kokkos::DefaultExecutionSpace;

/// The tests build a second library in which the CPU plays a GPU: it runs the GPU's algorithms,
/// makes the GPU's copies, and stops at any access to the memory of the other side.
#ifdef IFPACK2RSAI_SIMULATE_GPU
inline constexpr bool simulatesGpu = true;
#else
inline constexpr bool simulatesGpu = false;
#endif

/// Whether the device has a memory of its own, and wants a thread for each row.
inline constexpr bool isGpu =
    simulatesGpu || !std::is_same_v<ExecutionSpace, Kokkos::DefaultHostExecutionSpace>;

enum class Place { device, host };

template <Place place>
using SpaceOf =
    std::conditional_t<place == Place::host, Kokkos::DefaultHostExecutionSpace, ExecutionSpace>;
template <class T, Place place = Place::device>
using ViewOn = Kokkos::View<T*, typename SpaceOf<place>::memory_space>;

#ifdef IFPACK2RSAI_SIMULATE_GPU
/// The side whose code runs at this moment.
inline Place simulatedPlace = Place::host;
#endif

/// A Kokkos::View of one dimension. It lies on the device unless its maker says that it is on the
/// host; one type serves for both, so that the column engine is the same code on either side.
template <class T>
class Array {
 public:
  Array() = default;
  template <class View>
  Array(const View& view, Place place) : view_(view), place_(place) {}

  KOKKOS_FUNCTION Offset size() const { return view_.extent(0); }
  KOKKOS_FUNCTION T* data() const {
    checkAccess();
    return view_.data();
  }
  KOKKOS_FUNCTION T& operator()(Offset i) const {
    checkAccess();
    return view_(i);
  }

  /// It shares the memory.
  Array slice(Offset begin, Offset end) const {
    return {Kokkos::subview(view_, std::make_pair(begin, end)), place_};
  }

  /// For calls into Trilinos. `place` must be where the array lies.
  template <Place place = Place::device>
  ViewOn<T, place> view() const {
    return view_;
  }

 private:
  KOKKOS_FUNCTION void checkAccess() const {
#ifdef IFPACK2RSAI_SIMULATE_GPU
    if (place_ != simulatedPlace && size() > 0)
      Kokkos::abort("Ifpack2RSAI: an array is used on the wrong side.\n");
#endif
  }

  Kokkos::View<T*, Kokkos::AnonymousSpace> view_;
  Place place_ = Place::device;
};

template <class T>
KOKKOS_FUNCTION Index sizeOf(const Array<T>& array) {
  return static_cast<Index>(array.size());
}

/// Uninitialised, so that on a CPU the pages which are never used cost no memory.
template <class T, Place place = Place::device>
Array<T> allocate(const std::string& label, Offset size) {
  const ViewOn<T, place> view(
      Kokkos::view_alloc(Kokkos::WithoutInitializing, "Ifpack2RSAI::" + label), size);
#ifdef MADV_HUGEPAGE
  // Faulting in small pages costs more than most of our passes over them.
  constexpr Offset hugePage = Offset{1} << 21;
  if (const Offset bytes = size * sizeof(T);
      bytes >= 2 * hugePage && (!isGpu || place == Place::host)) {
    char* data = reinterpret_cast<char*>(view.data());
    const Offset skipped = hugePage - reinterpret_cast<std::uintptr_t>(data) % hugePage;
    madvise(data + skipped, (bytes - skipped) / hugePage * hugePage, MADV_HUGEPAGE);
  }
#endif
  return {view, place};
}

/// Copies plain values. Every copy between the two sides goes through here.
template <Place to, Place from, class T>
void copyValues(T* target, const T* source, Offset count) {
  if (count == 0 || target == source) return;
  if constexpr (!isGpu) {
    std::copy_n(source, count, target);
  } else {
    // A simulated copy is announced as a real one is, so that Kokkos' tools can count it.
    const Offset bytes = count * sizeof(T);
    if (simulatesGpu && to != from) {
      Kokkos::Profiling::beginDeepCopy(
          Kokkos::Profiling::make_space_handle(to == Place::host ? "Host" : "Simulated"), "",
          target, Kokkos::Profiling::make_space_handle(to == Place::host ? "Simulated" : "Host"),
          "", source, bytes);
      Kokkos::Profiling::endDeepCopy();
    }
    Kokkos::deep_copy(ViewOn<char, to>(reinterpret_cast<char*>(target), bytes),
                      ViewOn<const char, from>(reinterpret_cast<const char*>(source), bytes));
  }
}

/// An array of the other side, on that side. On a CPU it is the same array.
template <Place to, class T>
Array<T> movedTo(const Array<T>& array) {
  if constexpr (!isGpu) return array;
  constexpr Place from = to == Place::host ? Place::device : Place::host;
  auto copy = allocate<T, to>("moved", array.size());
  copyValues<to, from>(copy.template view<to>().data(), array.template view<from>().data(),
                       array.size());
  return copy;
}

template <Place place = Place::device, class T>
Array<T> toArray(const std::vector<T>& values) {
  auto array = allocate<T, place>("list", values.size());
  copyValues<place, Place::host>(array.template view<place>().data(), values.data(), values.size());
  return array;
}

template <class T>
std::vector<T> toVector(const Array<T>& array) {
  std::vector<T> values(array.size());
  copyValues<Place::host, Place::device>(values.data(), array.view().data(), values.size());
  return values;
}

template <class T>
T valueAt(const Array<T>& array, Offset i) {
  return toVector(array.slice(i, i + 1)).front();
}

}  // namespace Ifpack2RSAI
