#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

namespace Ifpack2RSAI::device_bench {

/// Bytes, by the label of the view that they came from.
using Copies = std::map<std::string, std::int64_t>;

/// What Kokkos::deep_copy moves between host and device memory on this rank during the step.
/// Kokkos may fence more often while it is watched, so do not time that step.
Copies copiesIn(const std::function<void()>& step);

}  // namespace Ifpack2RSAI::device_bench
