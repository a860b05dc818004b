#pragma once

#include <Kokkos_Core.hpp>
#include <Teuchos_TimeMonitor.hpp>

#include <string>

namespace Ifpack2RSAI {

/// While it lives, time counts towards `seconds`, a Teuchos timer and a Kokkos profiling region.
class Phase {
 public:
  Phase(const std::string& name, double& seconds)
      : Phase(Teuchos::TimeMonitor::getNewCounter(name), seconds) {}
  Phase(const Teuchos::RCP<Teuchos::Time>& timer, double& seconds)
      : timer_(timer), monitor_(*timer), seconds_(seconds) {
    Kokkos::Profiling::pushRegion(timer->name());
  }
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase() {
    Kokkos::Profiling::popRegion();
    seconds_ += clock_.seconds();
  }

 private:
  Teuchos::RCP<Teuchos::Time> timer_;
  Teuchos::TimeMonitor monitor_;
  Kokkos::Timer clock_;
  double& seconds_;
};

}  // namespace Ifpack2RSAI
