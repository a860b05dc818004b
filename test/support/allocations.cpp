#include "support/allocations.hpp"

#include <Kokkos_Core.hpp>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

constexpr std::size_t large = 6000;
std::atomic<int> untilFailure{-1};
int views = 0;

void allow(std::size_t bytes) {
  if (bytes >= large && untilFailure >= 0 && untilFailure-- == 0) throw std::bad_alloc();
}

void watchViews(bool isOn) {
  const auto watch = [](Kokkos_Profiling_SpaceHandle, const char*, const void*, uint64_t bytes) {
    ++views;
    allow(bytes);
  };
  Kokkos::Tools::Experimental::set_allocate_data_callback(isOn ? +watch : nullptr);
}

}  // namespace

// nvcc would take these for the device too, where nothing can throw.
#ifndef __CUDA_ARCH__
void* operator new(std::size_t bytes) {
  allow(bytes);
  if (void* const memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}
void* operator new(std::size_t bytes, const std::nothrow_t&) noexcept { return std::malloc(bytes); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
#endif

namespace Ifpack2RSAI::testing {

int viewsAllocatedIn(const std::function<void()>& step) {
  views = 0;
  watchViews(true);
  step();
  watchViews(false);
  return views;
}

FailingAllocation::FailingAllocation(int number) {
  watchViews(true);
  untilFailure = number;
}

FailingAllocation::~FailingAllocation() {
  untilFailure = -1;
  watchViews(false);
}

}  // namespace Ifpack2RSAI::testing
