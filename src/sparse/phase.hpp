#pragma once

#include <Kokkos_Core.hpp>
#include <Teuchos_TimeMonitor.hpp>

#include <optional>
#include <string>

#include "core/array.hpp"

namespace Ifpack2RSAI {

/// Until it ends, time counts towards `seconds`, a Teuchos timer and a Kokkos profiling region.
class Phase {
 public:
  Phase(const std::string& name, double& seconds)
      : Phase(Teuchos::TimeMonitor::getNewCounter(name), seconds) {}
  Phase(const Teuchos::RCP<Teuchos::Time>& timer, double& seconds)
      : timer_(timer), monitor_(std::in_place, *timer), seconds_(seconds) {
    Kokkos::Profiling::pushRegion(timer->name());
  }
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase() { end(); }

  void end() {
    if (!monitor_) return;
    if (isGpu) Kokkos::fence();  // Its kernels run on after they are launched.
    monitor_.reset();
    Kokkos::Profiling::popRegion();
    seconds_ += clock_.seconds();
  }

 private:
  Teuchos::RCP<Teuchos::Time> timer_;
  std::optional<Teuchos::TimeMonitor> monitor_;
  Kokkos::Timer clock_;
  double& seconds_;
};

}  // namespace Ifpack2RSAI
