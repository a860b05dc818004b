#include "core/product.hpp"

#include "core/scalar_types.hpp"

// Each build compiles only the products that it runs, as Kokkos Kernels' take minutes.
#if defined(IFPACK2RSAI_SIMULATE_GPU) || defined(KOKKOS_ENABLE_CUDA) || \
    defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL)
#define IFPACK2RSAI_GPU_PRODUCTS
#include "core/product_gpu.hpp"
#else
#include "core/product_cpu.hpp"
static_assert(!Ifpack2RSAI::isGpu, "The set-up runs on CUDA, HIP, SYCL and the host's backends.");
#endif

namespace Ifpack2RSAI {

namespace {

template <class Scalar>
double multiplyAddsOf(const Lines<Scalar>& A, const Lines<Scalar>& B) {
  return static_cast<double>(sumOf(
      "countWork", A.entries(), KOKKOS_LAMBDA(Offset e) { return B[A.index(e)].length; }));
}

}  // namespace

template <class Scalar>
Product<Scalar> product(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width) {
#ifdef IFPACK2RSAI_GPU_PRODUCTS
  std::shared_ptr<void> pattern;
  return {gpu::product(A, B, width, pattern), multiplyAddsOf(A, B)};
#else
  return {cpu::product(A, B, width), multiplyAddsOf(A, B)};
#endif
}

template <class Scalar>
Product<Scalar> tripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A,
                              const Lines<Scalar>& P, Index width,
                              [[maybe_unused]] ProductPatterns* patterns) {
#ifdef IFPACK2RSAI_GPU_PRODUCTS
  ProductPatterns forOnce;
  ProductPatterns& kept = patterns != nullptr ? *patterns : forOnce;
  const Lines<Scalar> RA = gpu::product(R, A, P.count(), kept.ofRA),
                      RAP = gpu::product(RA, P, width, kept.ofRAP);
  return {
      patterns == nullptr ? RAP : Lines<Scalar>{RAP.start, copyOf(RAP.index), copyOf(RAP.value)},
      multiplyAddsOf(R, A) + multiplyAddsOf(RA, P)};
#else
  return cpu::tripleProduct(R, A, P, width);
#endif
}

#define INSTANTIATE(Scalar)                                                            \
  template Product<Scalar> product(const Lines<Scalar>&, const Lines<Scalar>&, Index); \
  template Product<Scalar> tripleProduct(const Lines<Scalar>&, const Lines<Scalar>&,   \
                                         const Lines<Scalar>&, Index, ProductPatterns*);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
