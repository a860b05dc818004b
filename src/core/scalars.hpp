#pragma once

// Indices, and arithmetic that real and complex numbers share on the host and on a device.

#include <Kokkos_Complex.hpp>
#include <Kokkos_Core.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace Ifpack2RSAI {

using Index = int;  ///< A row or column, as one rank numbers it.
using GlobalIndex = long long;
using Offset = std::size_t;  ///< A position among the entries of a matrix.

inline constexpr Index noIndex = -1;

// Device code may not call the standard library's constexpr functions, so these stand in for them.
template <class T>
inline constexpr T largestValue = std::numeric_limits<T>::max();
template <class T>
inline constexpr T smallestValue = std::numeric_limits<T>::min();
template <class T>
inline constexpr T machineEpsilon = std::numeric_limits<T>::epsilon();

template <class T>
KOKKOS_INLINE_FUNCTION T min(T a, T b) {
  return b < a ? b : a;
}

template <class T>
KOKKOS_INLINE_FUNCTION T max(T a, T b) {
  return a < b ? b : a;
}

template <class T>
KOKKOS_INLINE_FUNCTION T clamp(T x, T low, T high) {
  return min(max(x, low), high);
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
inline constexpr bool isDouble = sizeof(Real<Scalar>) == sizeof(double);

/// The same kind of number in double precision.
template <class Scalar>
using Wide = std::conditional_t<isComplex<Scalar>, Kokkos::complex<double>, double>;

template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar conjugate(const Scalar& x) {
  return x;
}
template <class T>
KOKKOS_INLINE_FUNCTION Kokkos::complex<T> conjugate(const Kokkos::complex<T>& x) {
  return {x.real(), -x.imag()};
}

template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar realPart(const Scalar& x) {
  return x;
}
template <class T>
KOKKOS_INLINE_FUNCTION T realPart(const Kokkos::complex<T>& x) {
  return x.real();
}

template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar imaginaryPart(const Scalar&) {
  return 0;
}
template <class T>
KOKKOS_INLINE_FUNCTION T imaginaryPart(const Kokkos::complex<T>& x) {
  return x.imag();
}

template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar magnitude(const Scalar& x) {
  return std::abs(x);
}
template <class T>
KOKKOS_INLINE_FUNCTION T magnitude(const Kokkos::complex<T>& x) {
  return std::hypot(x.real(), x.imag());
}

/// x a b, in double precision and in that order, as a b alone may overflow.
template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar times(const Scalar& x, double a, double b = 1) {
  return static_cast<Scalar>(x * a * b);
}
template <class T>
KOKKOS_INLINE_FUNCTION Kokkos::complex<T> times(const Kokkos::complex<T>& x, double a,
                                                double b = 1) {
  return {times(x.real(), a, b), times(x.imag(), a, b)};
}

/// |x|^2.
template <class Scalar>
KOKKOS_INLINE_FUNCTION Real<Scalar> squared(const Scalar& x) {
  return realPart(conjugate(x) * x);
}

template <class Scalar>
KOKKOS_INLINE_FUNCTION bool isFinite(const Scalar& x) {
  return magnitude(x) <= largestValue<Real<Scalar>>;
}

/// conj(x) / |x|, and 1 for zero. A row times that of its diagonal entry has a positive diagonal.
template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar inversePhase(const Scalar& x) {
  return x < 0 ? -1 : 1;
}
template <class T>
KOKKOS_INLINE_FUNCTION Kokkos::complex<T> inversePhase(const Kokkos::complex<T>& x) {
  return x == T(0) ? Kokkos::complex<T>(1) : conjugate(x) / magnitude(x);
}

/// A hash of the seed, spread evenly over [0, 1).
KOKKOS_INLINE_FUNCTION double pseudoRandom(std::uint64_t seed) {
  std::uint64_t bits = seed + 1;
  for (int round = 0; round < 3; ++round) {
    bits *= 0x9E3779B97F4A7C15U;
    bits ^= bits >> 29;
  }
  return static_cast<double>(static_cast<std::int64_t>(bits >> 11)) * 0x1p-53;
}

}  // namespace Ifpack2RSAI
