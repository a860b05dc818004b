#pragma once

#include <functional>

namespace Ifpack2RSAI::testing {

/// How many Kokkos::Views this rank allocates in the step.
int viewsAllocatedIn(const std::function<void()>& step);

/// While it lives, the large allocation with that number fails, by operator new or for a View.
class FailingAllocation {
 public:
  explicit FailingAllocation(int number);
  FailingAllocation(const FailingAllocation&) = delete;
  FailingAllocation& operator=(const FailingAllocation&) = delete;
  ~FailingAllocation();
};

}  // namespace Ifpack2RSAI::testing
