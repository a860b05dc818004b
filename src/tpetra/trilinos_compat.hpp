#pragma once

// Every difference between Trilinos 13.2 and later releases that we meet. Each is found by
// detecting the feature: version numbers do not tell development snapshots apart.

#include <Tpetra_Access.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

namespace Ifpack2RSAI::compat {

// Defines NAME(object), which calls the member by its current name where that exists.
#define IFPACK2RSAI_RENAMED(NAME, CURRENT, FORMER)                                     \
  template <class T, class = void>                                                     \
  struct NAME##IsCurrent : std::false_type {};                                         \
  template <class T>                                                                   \
  struct NAME##IsCurrent<T, std::void_t<decltype(std::declval<const T&>().CURRENT())>> \
      : std::true_type {};                                                             \
  template <class T>                                                                   \
  std::size_t NAME(const T& object) {                                                  \
    if constexpr (NAME##IsCurrent<T>::value) {                                         \
      return object.CURRENT();                                                         \
    } else {                                                                           \
      return object.FORMER();                                                          \
    }                                                                                  \
  }

IFPACK2RSAI_RENAMED(localSize, getLocalNumElements, getNodeNumElements)
IFPACK2RSAI_RENAMED(localRowCount, getLocalNumRows, getNodeNumRows)
IFPACK2RSAI_RENAMED(localEntryCount, getLocalNumEntries, getNodeNumEntries)
IFPACK2RSAI_RENAMED(localMaxRowLength, getLocalMaxNumRowEntries, getNodeMaxNumRowEntries)

#undef IFPACK2RSAI_RENAMED

template <class Matrix, class = void>
inline constexpr bool lendsItsValues = false;
template <class Matrix>
inline constexpr bool
    lendsItsValues<Matrix, std::void_t<decltype(std::declval<const Matrix&>().getLocalValuesDevice(
                               Tpetra::Access::ReadOnly))>> = true;

/// The values of a packed CrsMatrix. Trilinos 13.2 can show them only as if they were to be
/// changed.
template <class Matrix>
auto valuesOnDevice(const Matrix& A) {
  if constexpr (lendsItsValues<Matrix>) {
    return A.getLocalValuesDevice(Tpetra::Access::ReadOnly);
  } else {
    return A.getLocalMatrixDevice().values;
  }
}

/// The size of a RowMatrix's blocks, where it can tell; else 1.
template <class Matrix, class = void>
inline constexpr bool tellsBlockSize = false;
template <class Matrix>
inline constexpr bool
    tellsBlockSize<Matrix, std::void_t<decltype(std::declval<const Matrix&>().getBlockSize())>> =
        true;
template <class Matrix>
int blockSize([[maybe_unused]] const Matrix& A) {
  if constexpr (tellsBlockSize<Matrix>) {
    return A.getBlockSize();
  } else {
    return 1;
  }
}

/// Whether this Ifpack2::Details::Factory has getSupportedNames(), as the newest have.
template <class Factory, class = void>
inline constexpr bool listsItsNames = false;
template <class Factory>
inline constexpr bool listsItsNames<
    Factory, std::void_t<decltype(std::declval<const Factory&>().getSupportedNames())>> = true;

struct NoCoordinates {};

/// The coordinates that the newest factories take in a third create().
template <class Factory, class = void>
struct CoordinatesOf {
  using type = NoCoordinates;
};
template <class Factory>
struct CoordinatesOf<Factory, std::void_t<typename Factory::coord_type>> {
  using type = typename Factory::coord_type;
};

}  // namespace Ifpack2RSAI::compat
