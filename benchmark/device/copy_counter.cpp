#include "copy_counter.hpp"

#include <Kokkos_Core.hpp>

#include <string_view>

namespace Ifpack2RSAI::device_bench {
namespace {

Copies* counted = nullptr;

/// Pinned memory, such as "CudaHostPinned", is on the host too.
bool isOnHost(const Kokkos_Profiling_SpaceHandle& space) {
  return std::string_view(space.name).find("Host") != std::string_view::npos;
}

void countCopy(Kokkos_Profiling_SpaceHandle to, const char* /*toLabel*/, const void* /*toData*/,
               Kokkos_Profiling_SpaceHandle from, const char* fromLabel, const void* /*fromData*/,
               std::uint64_t bytes) {
  // Kokkos reports filling a view with one value as a copy of the view's size from the host.
  const std::string_view label = fromLabel;
  const bool isFill = isOnHost(from) && (label == "Scalar" || label == "(none)");
  if (isOnHost(to) != isOnHost(from) && !isFill) {
    (*counted)[fromLabel] += static_cast<std::int64_t>(bytes);
  }
}

/// A profiler that the user has loaded gets its callback back.
class Watch {
 public:
  explicit Watch(Copies& copies) {
    counted = &copies;
    Kokkos::Tools::Experimental::set_begin_deep_copy_callback(countCopy);
    Kokkos::Tools::Experimental::set_end_deep_copy_callback(nullptr);
  }
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() {
    Kokkos::Tools::Experimental::set_callbacks(before_);
    counted = nullptr;
  }

 private:
  Kokkos::Tools::Experimental::EventSet before_ = Kokkos::Tools::Experimental::get_callbacks();
};

}  // namespace

Copies copiesIn(const std::function<void()>& step) {
  Copies copies;
  {
    const Watch watch(copies);
    step();
  }
  return copies;
}

}  // namespace Ifpack2RSAI::device_bench
