#pragma once

// Every difference between Trilinos 13.2 and later releases that we meet. Each is found by
// detecting the feature: version numbers do not tell development snapshots apart.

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

/// Whether this Ifpack2::Details::Factory has getSupportedNames(), as the newest have.
template <class Factory, class = void>
inline constexpr bool listsItsNames = false;
template <class Factory>
inline constexpr bool listsItsNames<
    Factory, std::void_t<decltype(std::declval<const Factory&>().getSupportedNames())>> = true;

}  // namespace Ifpack2RSAI::compat
