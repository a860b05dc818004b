#include "meter.hpp"

#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace Ifpack2RSAI::bench {
namespace {

std::int64_t statusBytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::int64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == field) status >> kibibytes;
  }
  return 1024 * kibibytes;
}

/// Returns the resident bytes, from which the peak starts anew.
std::int64_t resetPeak() {
#ifdef __GLIBC__
  malloc_trim(0);  // Otherwise a step could live unseen in what the last one freed.
#endif
  std::ofstream("/proc/self/clear_refs") << 5;
  return statusBytes("VmRSS:");
}

template <class Number>
Number reduced(const Teuchos::Comm<int>& comm, Teuchos::EReductionType how, Number local) {
  Number result = 0;
  Teuchos::reduceAll(comm, how, 1, &local, &result);
  return result;
}

}  // namespace

Meter::Meter(const Teuchos::Comm<int>& comm)
    : comm_(comm), bytesBefore_(resetPeak()), timer_(comm), start_(std::clock()) {}

Cost Meter::cost() const {
  const double cpuSeconds = static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC;
  return {timer_.seconds(), reduced(comm_, Teuchos::REDUCE_MAX, cpuSeconds),
          reduced(comm_, Teuchos::REDUCE_SUM, bytesBefore_),
          reduced(comm_, Teuchos::REDUCE_SUM, statusBytes("VmHWM:"))};
}

}  // namespace Ifpack2RSAI::bench
