#pragma once

#include <cstring>
#include <type_traits>

#include "column/types.hpp"

namespace Ifpack2RSAI {

/// The dense kernels work on this many columns at once.
inline constexpr Index panelWidth = 8;

template <class Scalar, int registerBytes, bool = isComplex<Scalar>>
struct RegisterOf {
  static constexpr int width = std::min<int>(panelWidth, registerBytes / sizeof(Scalar));
  using type __attribute__((vector_size(width * sizeof(Scalar)))) = Scalar;
};
template <class Scalar, int registerBytes>
struct RegisterOf<Scalar, registerBytes, true> {
  static constexpr int width = 1;
  using type = Scalar;
};

/// One row of a panel, in vector registers of the given size.
///
/// Every operation acts on each lane alone, with no fused multiply-add, so the results are the
/// same bits for any register size, and wherever in a panel a column falls.
template <class Scalar, int registerBytes>
struct Lanes {
  using Register = typename RegisterOf<Scalar, registerBytes>::type;
  static constexpr std::ptrdiff_t width = RegisterOf<Scalar, registerBytes>::width;
  static constexpr int registers = panelWidth / width;

  Register part[registers];

  KOKKOS_FUNCTION void load(const Scalar* from) {
    for (int p = 0; p < registers; ++p) read(part[p], from + p * width);
  }
  KOKKOS_FUNCTION void store(Scalar* to) const {
    for (int p = 0; p < registers; ++p) write(to + p * width, part[p]);
  }
  KOKKOS_FUNCTION void storeTimes(Scalar* to, Real<Scalar> factor) const {
    for (int p = 0; p < registers; ++p) write(to + p * width, part[p] * factor);
  }
  KOKKOS_FUNCTION void add(const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] += x.part[p];
  }
  KOKKOS_FUNCTION void addProduct(Scalar factor, const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] += x.part[p] * factor;
  }
  KOKKOS_FUNCTION void addProduct(const Lanes& factors, const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] += x.part[p] * factors.part[p];
  }
  KOKKOS_FUNCTION void subtractProduct(Scalar factor, const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] -= x.part[p] * factor;
  }
  KOKKOS_FUNCTION Scalar sum() const {
    Scalar x[panelWidth];
    store(x);
    return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
  }

 private:
  KOKKOS_FUNCTION static void read(Register& to, const Scalar* from) {
    std::memcpy(static_cast<void*>(&to), from, sizeof to);
  }
  KOKKOS_FUNCTION static void write(Scalar* to, const Register& from) {
    std::memcpy(static_cast<void*>(to), &from, sizeof from);
  }
};

/// The size of the widest vector registers that this processor has and we have code for.
inline int widestRegisterBytes() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return 64;
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return 16;
}

// Only code that is inlined into these gets the wider instructions, so none can leak out.
#ifdef __x86_64__
template <class Scalar, class Body>
__attribute__((target("avx512f"), flatten)) void withAvx512(const Body& body) {
  body(Lanes<Scalar, 64>{});
}
template <class Scalar, class Body>
__attribute__((target("avx2"), flatten)) void withAvx2(const Body& body) {
  body(Lanes<Scalar, 32>{});
}
#endif

/// Calls body(Lanes), compiled for registers of that size.
template <class Scalar, class Body>
void withLanes([[maybe_unused]] int registerBytes, const Body& body) {
#ifdef __x86_64__
  if constexpr (!isComplex<Scalar>) {
    if (registerBytes == 64) return withAvx512<Scalar>(body);
    if (registerBytes == 32) return withAvx2<Scalar>(body);
  }
#endif
  body(Lanes<Scalar, 16>{});
}

}  // namespace Ifpack2RSAI
