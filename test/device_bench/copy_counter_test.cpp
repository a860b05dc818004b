#include "device/copy_counter.hpp"

#include <gtest/gtest.h>
#include <Kokkos_Core.hpp>

namespace Ifpack2RSAI::device_bench {
namespace {

/// Tells Kokkos' tools of a copy as deep_copy would, so that no GPU is needed.
void announce(const char* to, const char* from, const char* label, std::uint64_t bytes) {
  namespace tools = Kokkos::Profiling;
  tools::beginDeepCopy(tools::make_space_handle(to), "target", nullptr,
                       tools::make_space_handle(from), label, nullptr, bytes);
  tools::endDeepCopy();
}

TEST(TheCopyCounter, AddsCopiesInBothDirectionsByTheirSource) {
  const Copies copies = copiesIn([] {
    announce("Host", "Cuda", "values", 800);
    announce("CudaHostPinned", "Cuda", "values", 80);
    announce("HIP", "Host", "mirror", 8);
  });
  EXPECT_EQ(copies, (Copies{{"values", 880}, {"mirror", 8}}));
}

TEST(TheCopyCounter, LeavesOutCopiesWithinOneSide) {
  const Copies copies = copiesIn([] {
    announce("Cuda", "Cuda", "values", 800);
    announce("Host", "CudaHostPinned", "buffer", 80);
  });
  EXPECT_EQ(copies, Copies());
}

TEST(TheCopyCounter, LeavesOutFillingAViewWithOneValue) {
  const Copies copies = copiesIn([] {
    announce("Cuda", "Host", "Scalar", 800);
    announce("Cuda", "Host", "(none)", 800);
  });
  EXPECT_EQ(copies, Copies());
}

TEST(TheCopyCounter, SeesARealCopyOnlyWhereTheDeviceHasItsOwnMemory) {
  const Kokkos::View<double*> device("device", 100);
  const auto host = Kokkos::create_mirror(Kokkos::HostSpace(), device);
  const Copies copies = copiesIn([&] {
    Kokkos::deep_copy(device, 1.0);
    Kokkos::deep_copy(Kokkos::DefaultExecutionSpace(), device, 2.0);
    Kokkos::deep_copy(host, device);
  });
  constexpr bool isOneMemory = std::is_same_v<decltype(device)::memory_space, Kokkos::HostSpace>;
  EXPECT_EQ(copies, (isOneMemory ? Copies() : Copies{{"device", 800}}));
}

TEST(TheCopyCounter, GivesAProfilerItsCallbackBackEvenAfterAnException) {
  static int calls = 0;
  Kokkos::Tools::Experimental::set_begin_deep_copy_callback(
      [](Kokkos_Profiling_SpaceHandle, const char*, const void*, Kokkos_Profiling_SpaceHandle,
         const char*, const void*, std::uint64_t) { ++calls; });
  EXPECT_THROW(copiesIn([] { throw std::runtime_error("failed"); }), std::runtime_error);
  announce("Host", "Cuda", "values", 8);
  Kokkos::Tools::Experimental::set_begin_deep_copy_callback(nullptr);
  EXPECT_EQ(calls, 1);
}

}  // namespace
}  // namespace Ifpack2RSAI::device_bench
