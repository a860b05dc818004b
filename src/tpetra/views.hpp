#pragma once

// Between our arrays and Tpetra's views. They share their memory wherever their types allow, which
// they do unless a node of Tpetra's is on another execution space than Kokkos' default.

#include "core/loops.hpp"
#include "tpetra/operator.hpp"

namespace Ifpack2RSAI {

/// The view itself, or a copy where the device cannot read it.
template <class View>
auto readableOnDevice(const View& view) {
  return Kokkos::create_mirror_view_and_copy(ExecutionSpace::memory_space(), view);
}

/// A view of constants is copied.
template <class T, class View>
Array<T> arrayOf(const View& view) {
  if constexpr (std::is_same_v<typename View::value_type, T>) {
    return {readableOnDevice(view), Place::device};
  } else {
    return converted<T>(readableOnDevice(view));
  }
}

template <class View, class T>
View viewOf(const Array<T>& array) {
  if constexpr (!std::is_same_v<typename View::value_type, T>) {
    return viewOf<View>(converted<typename View::value_type>(array));
  } else if constexpr (std::is_same_v<typename View::memory_space, ExecutionSpace::memory_space>) {
    return array.view();
  } else {
    const View view(Kokkos::view_alloc(Kokkos::WithoutInitializing, "Ifpack2RSAI::copy"),
                    array.size());
    Kokkos::deep_copy(view, array.view());
    return view;
  }
}

/// The first column of X, for a kernel to read. It must not be kept.
template <class Vectors>
auto entriesOf(const Vectors& X) {
  return readableOnDevice(
      Kokkos::subview(X.getLocalViewDevice(Tpetra::Access::ReadOnly), Kokkos::ALL(), 0));
}

template <class View, class ValueAt>
void writeEach(const View& view, const ValueAt& valueAt) {
  forEach(
      "writeVector", view.size(), KOKKOS_LAMBDA(Offset i) {
        view(i) = static_cast<typename View::value_type>(valueAt(static_cast<Index>(i)));
      });
}

/// Sets entry i of a vector to valueAt(i).
template <class Vectors, class ValueAt>
void assign(Vectors& X, const ValueAt& valueAt) {
  const auto view =
      Kokkos::subview(X.getLocalViewDevice(Tpetra::Access::OverwriteAll), Kokkos::ALL(), 0);
  const auto mirror = Kokkos::create_mirror_view(ExecutionSpace::memory_space(), view);
  writeEach(mirror, valueAt);
  if (mirror.data() != view.data()) Kokkos::deep_copy(view, mirror);
}

}  // namespace Ifpack2RSAI
