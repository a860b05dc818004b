#include "core/deadline.hpp"

#include <atomic>
#include <chrono>
#include <limits>

namespace Ifpack2RSAI {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
std::atomic<double> dueSecond{never};

double currentSecond() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

Deadline::Deadline(double seconds) : outer_(dueSecond.exchange(currentSecond() + seconds)) {}

Deadline::~Deadline() { dueSecond = outer_; }

bool Deadline::hasPassed() {
  const double due = dueSecond.load(std::memory_order_relaxed);
  return due != never && currentSecond() > due;
}

}  // namespace Ifpack2RSAI
