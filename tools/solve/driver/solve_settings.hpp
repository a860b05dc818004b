#pragma once

// What goes into a set-up and a solve, and what comes out. Nothing here needs Tpetra.

#include <Teuchos_ParameterList.hpp>

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace Ifpack2RSAI::cli {

inline constexpr double noTimeLimit = std::numeric_limits<double>::infinity();

struct PreconditionerSettings {
  std::string name = "RSAI";  ///< As the Ifpack2 factory knows it, "Jacobi" or "none".
  Teuchos::ParameterList parameters;
};

/// Throws std::invalid_argument for an unknown name or a bad parameter. Needs no matrix.
void checkPreconditioner(const PreconditionerSettings& settings);

struct SolverSettings {
  std::string name = "BiCGStab";  ///< As the Belos factory knows it.
  double tolerance = 1e-8;        ///< On ||b - Ax|| / ||b||.
  int maxIterations = 1000;       ///< For each right-hand side, over all restarts.
  bool preconditionOnLeft = false;
  bool needsScaledResidual = true;    ///< Whether that must be small too, where it is measured.
  Teuchos::ParameterList parameters;  ///< Further settings of the Belos solver.
  double timeLimit = noTimeLimit;     ///< In seconds, for all right-hand sides.
};

/// The row-scaled residual is small up to this many times the tolerance. Rows of an ordinary
/// matrix differ somewhat in size, and that alone should cost no iterations.
inline constexpr double scaledResidualSlack = 10;

/// Whether the solver is one for symmetric matrices, as CG and MINRES are.
bool needsSymmetry(const SolverSettings& settings);

/// How often an iteration applies A, and the preconditioner.
int productsPerIteration(const SolverSettings& settings);

/// The parameters that a Belos solver lists. Throws std::invalid_argument for an unknown name.
Teuchos::ParameterList validSolverParameters(const std::string& name);

/// Throws std::invalid_argument for an unknown name or a bad parameter. Needs no matrix.
void checkSolver(const SolverSettings& settings);

enum class Ending {
  converged,
  iterationLimit,
  breakdown,    ///< The solver gave up early, and restarting did not help.
  notFinite,    ///< NaN or Inf arose, and restarting did not help.
  stagnation,   ///< The solver reports success, but the true residual will not follow.
  solverError,  ///< The solver threw for another reason.
  setupFailed,  ///< There was no preconditioner to solve with.
  timeLimit,    ///< Set-up and solve were stopped.
  skipped,      ///< A comparison did not try it.
};

struct HistoryPoint {
  int iteration = 0;
  double residual = 0;  ///< The solver's own estimate, relative to ||b||.
};

/// With several right-hand sides, this describes the one that fared worst.
struct SolveResult {
  Ending ending = Ending::converged;
  int iterations = 0;
  int restarts = 0;                      ///< How often the solver was started again from x.
  double relativeResidual = 0;           ///< Recomputed from the x that is returned.
  std::optional<double> scaledResidual;  ///< The same, with each row divided by its size.
  double seconds = 0;                    ///< For all right-hand sides, on the slowest rank.
  std::string error;                     ///< The cause, for solverError, setupFailed and skipped.
  std::vector<HistoryPoint> history;     ///< On rank 0, where an observer was given.

  bool converged() const { return ending == Ending::converged; }
};

/// Told of each iteration, on rank 0.
using IterationObserver = std::function<void(const HistoryPoint&)>;

}  // namespace Ifpack2RSAI::cli
