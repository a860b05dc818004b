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

template <class Map, class = void>
inline constexpr bool mayLackGlobalConstants = false;
template <class Map>
inline constexpr bool
    mayLackGlobalConstants<Map, std::void_t<decltype(std::declval<Map&>().computeGlobalConstants()),
                                            decltype(std::declval<Map&>().haveGlobalConstants())>> =
        true;

/// From Trilinos 17.1, a map need not know its least and greatest index, as MueLu's do not. Without
/// them, it cannot say which rank has an index. Collective.
template <class Map>
void completeGlobalConstants([[maybe_unused]] const Map& map) {
  if constexpr (mayLackGlobalConstants<Map>) {
    if (!map.haveGlobalConstants()) const_cast<Map&>(map).computeGlobalConstants();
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

// The newest factories deprecate this, and the test must not warn of it.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
/// Whether the factory still has the create() that takes an overlap.
template <class Factory, class = void>
inline constexpr bool takesAnOverlap = false;
template <class Factory>
inline constexpr bool takesAnOverlap<
    Factory, std::void_t<decltype(std::declval<Factory&>().create("", {}, std::declval<int>()))>> =
    true;
#pragma GCC diagnostic pop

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
