#pragma once

#include <functional>

namespace Ifpack2RSAI::testing {

/// How many collective MPI calls this rank makes in the step, Trilinos' own included.
int collectivesIn(const std::function<void()>& step);

}  // namespace Ifpack2RSAI::testing
