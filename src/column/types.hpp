#pragma once

#include <Kokkos_Complex.hpp>
#include <Kokkos_Core.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace Ifpack2RSAI {

using Index = int;  ///< A row or column, as one rank numbers it.
using GlobalIndex = long long;
using Offset = std::size_t;  ///< A position among the entries of a matrix.

inline constexpr Index noIndex = -1;

using ExecutionSpace = Kokkos::DefaultHostExecutionSpace;

template <class T>
using Array = Kokkos::View<T*, Kokkos::Device<ExecutionSpace, Kokkos::HostSpace>>;

/// Uninitialised, so that the pages which are never used cost no memory.
template <class T>
Array<T> allocate(const std::string& label, std::size_t size) {
  Array<T> array(Kokkos::view_alloc(Kokkos::WithoutInitializing, "Ifpack2RSAI::" + label), size);
#ifdef MADV_HUGEPAGE
  // Faulting in small pages costs more than most of our passes over them.
  constexpr std::size_t hugePage = std::size_t{1} << 21;
  const std::size_t bytes = size * sizeof(T);
  if (bytes >= 2 * hugePage) {
    char* data = reinterpret_cast<char*>(array.data());
    const std::size_t skipped = hugePage - reinterpret_cast<std::uintptr_t>(data) % hugePage;
    madvise(data + skipped, (bytes - skipped) / hugePage * hugePage, MADV_HUGEPAGE);
  }
#endif
  return array;
}

template <class T>
Index sizeOf(const Array<T>& array) {
  return static_cast<Index>(array.extent(0));
}

template <class Scalar>
struct RealOf {
  using type = Scalar;
};
template <class T>
struct RealOf<Kokkos::complex<T>> {
  using type = T;
};
template <class Scalar>
using Real = typename RealOf<Scalar>::type;

template <class Scalar>
inline constexpr bool isComplex = !std::is_same_v<Scalar, Real<Scalar>>;

template <class Scalar>
inline Scalar conjugate(const Scalar& x) {
  if constexpr (isComplex<Scalar>) {
    return Scalar(x.real(), -x.imag());
  } else {
    return x;
  }
}

template <class Scalar>
inline Real<Scalar> realPart(const Scalar& x) {
  if constexpr (isComplex<Scalar>) {
    return x.real();
  } else {
    return x;
  }
}

template <class Scalar>
inline Real<Scalar> magnitude(const Scalar& x) {
  if constexpr (isComplex<Scalar>) {
    return std::hypot(x.real(), x.imag());
  } else {
    return std::abs(x);
  }
}

template <class Scalar>
inline Real<Scalar> squared(const Scalar& x) {
  return realPart(conjugate(x) * x);
}

template <class Scalar>
inline bool isFinite(const Scalar& x) {
  return std::isfinite(magnitude(x));
}

}  // namespace Ifpack2RSAI
