#pragma once

#include <cstring>
#include <type_traits>

#include "core/scalars.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace Ifpack2RSAI {

/// The dense kernels work on this many columns at once.
inline constexpr Index panelWidth = 8;

/// Where row i of a panel begins.
inline Offset rowStart(Index i) { return static_cast<Offset>(i) * panelWidth; }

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

/// sum += x factor, or sum -= x factor.
template <bool subtracts, class Register, class Factor>
inline void accumulate(Register& sum, const Register& x, const Factor& factor) {
  if constexpr (subtracts) {
    sum -= x * factor;
  } else {
    sum += x * factor;
  }
}

// The wide registers fuse the two steps, always. Left to the compiler, one copy of a loop might
// fuse where another does not.
#ifdef __x86_64__
#define IFPACK2RSAI_FUSED(TARGET, Scalar, bytes, PREFIX, SUFFIX)                            \
  template <bool subtracts>                                                                 \
  __attribute__((target(TARGET))) void accumulate(RegisterOf<Scalar, bytes>::type& sum,     \
                                                  const RegisterOf<Scalar, bytes>::type& x, \
                                                  const Scalar& factor) {                   \
    const auto factors = PREFIX##_set1_##SUFFIX(factor);                                    \
    sum = subtracts ? PREFIX##_fnmadd_##SUFFIX(x, factors, sum)                             \
                    : PREFIX##_fmadd_##SUFFIX(x, factors, sum);                             \
  }
IFPACK2RSAI_FUSED("avx2,fma", float, 32, _mm256, ps)
IFPACK2RSAI_FUSED("avx2,fma", double, 32, _mm256, pd)
IFPACK2RSAI_FUSED("avx512f,fma", double, 64, _mm512, pd)
#undef IFPACK2RSAI_FUSED
#endif

/// One row of a panel, in vector registers of the given size.
///
/// Every operation acts on each lane alone, so the results are the same bits wherever in a panel a
/// column falls, and with AVX2 as with AVX-512.
template <class Scalar, int registerBytes>
struct Lanes {
  using Register = typename RegisterOf<Scalar, registerBytes>::type;
  static constexpr std::ptrdiff_t width = RegisterOf<Scalar, registerBytes>::width;
  static constexpr int registers = panelWidth / width;

  Register part[registers];

  void load(const Scalar* from) {
    for (int p = 0; p < registers; ++p) read(part[p], from + p * width);
  }
  void store(Scalar* to) const {
    for (int p = 0; p < registers; ++p) write(to + p * width, part[p]);
  }
  void storeTimes(Scalar* to, Real<Scalar> factor) const {
    for (int p = 0; p < registers; ++p) write(to + p * width, part[p] * factor);
  }
  void add(const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] += x.part[p];
  }
  void addProduct(Scalar factor, const Lanes& x) {
    for (int p = 0; p < registers; ++p) accumulate<false>(part[p], x.part[p], factor);
  }
  void addProduct(const Lanes& factors, const Lanes& x) {
    for (int p = 0; p < registers; ++p) part[p] += x.part[p] * factors.part[p];
  }
  void subtractProduct(Scalar factor, const Lanes& x) {
    for (int p = 0; p < registers; ++p) accumulate<true>(part[p], x.part[p], factor);
  }
  Scalar sum() const {
    Scalar x[panelWidth];
    store(x);
    return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
  }

 private:
  static void read(Register& to, const Scalar* from) {
    std::memcpy(static_cast<void*>(&to), from, sizeof to);
  }
  static void write(Scalar* to, const Register& from) {
    std::memcpy(static_cast<void*>(to), &from, sizeof from);
  }
};

/// The size of the widest vector registers that this processor has and we have code for.
inline int widestRegisterBytes() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("fma")) return 16;
  if (__builtin_cpu_supports("avx512f")) return 64;
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return 16;
}

// Only code that is inlined into these gets the wider instructions, so none can leak out.
#ifdef __x86_64__
template <class Scalar, class Body>
__attribute__((target("avx512f,fma"), flatten)) void withAvx512(const Body& body) {
  body(Lanes<Scalar, 64>{});
}
template <class Scalar, class Body>
__attribute__((target("avx2,fma"), flatten)) void withAvx2(const Body& body) {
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
