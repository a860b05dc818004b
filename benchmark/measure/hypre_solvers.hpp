#pragma once

// hypre's solvers as preconditioners: one step from x = 0. Setting one up is collective, and a
// failure is a std::invalid_argument on every rank.

#include <Teuchos_Comm.hpp>

#include "host_preconditioner.hpp"
#include "rows.hpp"

namespace Ifpack2RSAI::bench {

struct BoomerAmgSettings {
  int blockSize = 1;
  bool isSymmetric = false;  ///< Whether the cycle must be, as for CG.
};

HostPreconditioner boomerAmgFor(const Rows& A, const BoomerAmgSettings& settings,
                                const Teuchos::Comm<int>& comm);

struct EdgeMesh {
  Rows gradient;
  std::int64_t firstNode = 0;                    ///< The others of this rank follow it.
  std::vector<std::vector<double>> coordinates;  ///< Of those, along each axis.
};

/// The auxiliary-space Maxwell solver, with its defaults.
HostPreconditioner amsFor(const Rows& A, const EdgeMesh& mesh, const Teuchos::Comm<int>& comm);

/// The adaptive FSAI, with its defaults.
HostPreconditioner fsaiFor(const Rows& A, const Teuchos::Comm<int>& comm);

}  // namespace Ifpack2RSAI::bench
