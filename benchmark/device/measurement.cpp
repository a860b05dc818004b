#include "measurement.hpp"

#include <BelosBiCGStabSolMgr.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Teuchos_CommHelpers.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>
#include <type_traits>

#include "Ifpack2_FRSAI.hpp"
#include "Ifpack2_MLRSAI.hpp"
#include "Ifpack2_RSAI.hpp"

namespace Ifpack2RSAI::device_bench {
namespace {

using RowMatrix = Tpetra::RowMatrix<double>;
using Operator = Tpetra::Operator<double>;
using Preconditioner = PreconditionerBase<RowMatrix>;

constexpr double tolerance = 1e-8;

template <class S, class = void>
constexpr bool countsHostColumns = false;
template <class S>
constexpr bool countsHostColumns<S, std::void_t<decltype(S::hostColumns)>> = true;

template <class S>
std::optional<std::int64_t> hostColumnsIn([[maybe_unused]] const S& statistics) {
  if constexpr (countsHostColumns<S>) {
    return statistics.hostColumns;
  } else {
    return std::nullopt;
  }
}

template <class Number>
Number overRanks(const Comm& comm, Teuchos::EReductionType type, Number own) {
  Number all = 0;
  Teuchos::reduceAll(*comm, type, 1, &own, &all);
  return all;
}

std::int64_t bytesIn(const Copies& copies, const Comm& comm) {
  long long own = 0;
  for (const auto& copy : copies) own += copy.second;
  return overRanks(comm, Teuchos::REDUCE_SUM, own);
}

/// Kernels run behind the host's back, so the clock is read only after a fence.
double millisecondsOf(const Comm& comm, const std::function<void()>& step) {
  Kokkos::fence();
  comm->barrier();
  const auto start = std::chrono::steady_clock::now();
  step();
  Kokkos::fence();
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  return overRanks(comm, Teuchos::REDUCE_MAX, time.count());
}

double millisecondsPerApply(const Operator& op, const Vectors& x) {
  constexpr int count = 10;
  Vectors y(x.getMap(), 1);
  op.apply(x, y);
  const auto applyAll = [&] {
    for (int k = 0; k < count; ++k) op.apply(x, y);
  };
  return millisecondsOf(x.getMap()->getComm(), applyAll) / count;
}

Teuchos::RCP<Preconditioner> created(const std::string& method,
                                     const Teuchos::RCP<const RowMatrix>& A) {
  if (method == "rsai") return Teuchos::rcp(new Ifpack2::RSAI<RowMatrix>(A));
  if (method == "frsai") return Teuchos::rcp(new Ifpack2::FRSAI<RowMatrix>(A));
  return Teuchos::rcp(new Ifpack2::MLRSAI<RowMatrix>(A));
}

double normOf(const Vectors& x) {
  double norm = 0;
  x.norm2(Teuchos::arrayView(&norm, 1));
  return norm;
}

/// The trials of one method on one system.
class Trials {
 public:
  Trials(const System& system, const Settings& settings, Measurement& result)
      : system_(system), settings_(settings), result_(result) {}

  /// This is the first set-up, so the timed ones do not pay for loading kernels.
  void countCopies() {
    const auto M = prepared(copyOnDevice(*system_.A));
    result_.setupCopies = copiesIn([&] { setUp(*M); });
    result_.setupBytes = bytesIn(result_.setupCopies, comm_);
    Vectors y(system_.b->getMap(), 1);
    M->apply(*system_.b, y);
    result_.applyBytes = bytesIn(copiesIn([&] { M->apply(*system_.b, y); }), comm_);
    result_.applyMs = millisecondsPerApply(*M, *system_.b);
    result_.productMs = millisecondsPerApply(*system_.A, *system_.b);
  }

  void timeSetUpAndSolve() {
    for (int repeat = 0; repeat < settings_.repeats; ++repeat) {
      const auto A = copyOnDevice(*system_.A);
      const auto M = prepared(A);
      const double setupMs = millisecondsOf(comm_, [&] { setUp(*M); });
      if (repeat == 0 || setupMs < result_.setupMs) {
        result_.setupMs = setupMs;
        result_.statistics = M->getStatistics();
      }
      const Solve solve = solveWith(A, M);
      if (repeat == 0 || solve.ms < result_.solve.ms) result_.solve = solve;
    }
    result_.hostColumns = hostColumnsIn(result_.statistics);
  }

  void timeRefreshes() {
    const std::string& method = result_.method;
    const bool isMultilevel = method == "mlrsai";
    const std::string key = method + (isMultilevel ? ": reuse" : ": initial pattern");
    // FRSAI has no refresh in release 0.3.
    if (!created(method, Teuchos::null)->getValidParameters()->isParameter(key)) return;

    Refresh best{HUGE_VAL, HUGE_VAL, HUGE_VAL, {}, {}};
    for (int repeat = 0; repeat < settings_.repeats; ++repeat) {
      const auto A = copyOnDevice(*system_.A);
      const auto M = prepared(A);
      M->setParameters(Teuchos::ParameterList().set(key, isMultilevel ? "pattern" : "previous"));
      best.setupMs = std::min(best.setupMs, millisecondsOf(comm_, [&] { setUp(*M); }));
      if (!isMultilevel) M->setParameters(Teuchos::ParameterList().set(method + ": lmax", 0));
      for (double* const time : {&best.firstMs, &best.laterMs, &best.laterMs}) {
        scaleOnDevice(*A, 1.01);
        *time = std::min(*time, millisecondsOf(comm_, [&] { M->compute(); }));
        for (const std::string& fallback : M->getStatistics().fallbacks) {
          if (std::count(best.fallbacks.begin(), best.fallbacks.end(), fallback) == 0) {
            best.fallbacks.push_back(fallback);
          }
        }
      }
      if (repeat == 0) best.solve = solveWith(A, M);
    }
    result_.refresh = best;
  }

 private:
  Teuchos::RCP<Preconditioner> prepared(const Teuchos::RCP<const Matrix>& A) const {
    auto M = created(result_.method, A);
    Teuchos::ParameterList list = settings_.parameters;
    if (result_.method == "mlrsai") list.setParametersNotAlreadySet(system_.hints);
    M->setParameters(list);
    return M;
  }

  static void setUp(Preconditioner& M) {
    M.initialize();
    M.compute();
  }

  /// Belos stops by a recurred residual, so it is started again from x while the true one is
  /// larger.
  Solve solveWith(const Teuchos::RCP<const Operator>& A,
                  const Teuchos::RCP<const Operator>& M) const {
    constexpr int mostStarts = 4;
    const Vectors& b = *system_.b;
    const auto x = Teuchos::rcp(new Vectors(b.getMap(), 1));
    Vectors r(b.getMap(), 1);
    Solve solve;
    for (int start = 0;
         start < mostStarts && !solve.hasConverged && solve.iterations < settings_.maxIterations;
         ++start) {
      solve.ms += millisecondsOf(comm_, [&] {
        solve.iterations += iterate(A, M, x, settings_.maxIterations - solve.iterations);
      });
      A->apply(*x, r);
      r.update(1, b, -1);
      solve.residual = normOf(r) / normOf(b);
      solve.hasConverged = solve.residual <= tolerance;
    }
    return solve;
  }

  /// The two solvers are named here, since Belos' factory would compile all the others too.
  int iterate(const Teuchos::RCP<const Operator>& A, const Teuchos::RCP<const Operator>& M,
              const Teuchos::RCP<Vectors>& x, int maxIterations) const {
    const auto problem =
        Teuchos::rcp(new Belos::LinearProblem<double, Vectors, Operator>(A, x, system_.b));
    problem->setRightPrec(M);
    problem->setProblem();
    const auto list = Teuchos::parameterList();
    list->set("Convergence Tolerance", tolerance)
        .set("Maximum Iterations", maxIterations)
        .set("Implicit Residual Scaling", "Norm of RHS");
    std::unique_ptr<Belos::SolverManager<double, Vectors, Operator>> solver;
    if (result_.solver == "cg") {
      solver =
          std::make_unique<Belos::PseudoBlockCGSolMgr<double, Vectors, Operator>>(problem, list);
    } else {
      solver = std::make_unique<Belos::BiCGStabSolMgr<double, Vectors, Operator>>(problem, list);
    }
    solver->solve();
    return solver->getNumIters();
  }

  const System& system_;
  const Settings& settings_;
  Measurement& result_;
  Comm comm_ = system_.A->getComm();
};

}  // namespace

Measurement measure(const System& system, const std::string& method, const Settings& settings) {
  Measurement result;
  result.system = system.name;
  result.method = method;
  // RSAI's M is not symmetric, even where A is.
  const bool suitsCg = system.isDefinite && method != "rsai";
  result.solver = !settings.solver.empty() ? settings.solver : suitsCg ? "cg" : "bicgstab";
  result.rows = static_cast<std::int64_t>(system.A->getGlobalNumRows());
  result.entries = static_cast<std::int64_t>(system.A->getGlobalNumEntries());

  Trials trials(system, settings, result);
  try {
    trials.countCopies();
    trials.timeSetUpAndSolve();
  } catch (const std::exception& error) {
    result.error = error.what();
    return result;
  }
  try {
    if (settings.measuresRefresh) trials.timeRefreshes();
  } catch (const std::exception& error) {
    result.refreshError = error.what();
  }
  return result;
}

void checkParameters(const std::string& method, const Teuchos::ParameterList& parameters) {
  created(method, Teuchos::null)->setParameters(parameters);
}

}  // namespace Ifpack2RSAI::device_bench
