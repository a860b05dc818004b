#pragma once

#include "core/loops.hpp"

namespace Ifpack2RSAI {

/// A few values for each index, side by side.
template <class T>
struct Table {
  Index width = 0;
  Array<T> values;

  KOKKOS_FUNCTION T* operator[](Index i) const {
    return values.data() + static_cast<Offset>(i) * width;
  }
};

template <class T>
Table<T> filledTable(const char* label, Index count, Index width, T value) {
  return {width, filled(label, static_cast<Offset>(count) * width, value)};
}

/// The rows of that list.
template <class T>
Table<T> rowsOf(const Table<T>& table, const Array<Index>& list) {
  const Offset width = table.width;
  return {table.width, tabulated<T>(
                           "selectRows", list.size() * width,
                           KOKKOS_LAMBDA(Offset v) { return table[list(v / width)][v % width]; })};
}

}  // namespace Ifpack2RSAI
