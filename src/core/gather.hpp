#pragma once

// Between chosen places of an array on the device and a list on the host. A place has `width`
// values.

#include "core/loops.hpp"

namespace Ifpack2RSAI {

template <class T>
std::vector<T> gathered(const Array<T>& array, const Array<Index>& at, Offset width = 1) {
  return toVector(tabulated<T>(
      "gather", at.size() * width,
      KOKKOS_LAMBDA(Offset v) { return array(at(v / width) * width + v % width); }));
}

template <class T>
void scatter(const std::vector<T>& values, const Array<T>& array, const Array<Index>& at,
             Offset width = 1) {
  const Array<T> from = toArray(values);
  forEach(
      "scatter", from.size(),
      KOKKOS_LAMBDA(Offset v) { array(at(v / width) * width + v % width) = from(v); });
}

}  // namespace Ifpack2RSAI
