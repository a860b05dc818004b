#include "solve/driver/solve_driver.hpp"

#include <BelosLinearProblem.hpp>
#include <BelosSolverFactory_Tpetra.hpp>
#include <BelosStatusTest.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>
#include <Tpetra_Vector.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "core/deadline.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/belos_log.hpp"
#include "solve/driver/out_of_memory.hpp"
#include "solve/driver/row_weights.hpp"
#include "solve/driver/text.hpp"
#include "solve/driver/wrapped_operators.hpp"

namespace Ifpack2RSAI::cli {
namespace {

template <class Scalar>
using BelosFactory =
    Belos::SolverFactory<Scalar, Tpetra::MultiVector<Scalar>, Tpetra::Operator<Scalar>>;

/// Each look at the true residual costs one more product with A.
constexpr int productsBetweenLooks = 32;
/// How many runs in a row may fail to lower the true residual.
constexpr int patience = 3;

/// Ends a run of Belos from inside its operator.
struct OutOfTime {};

/// The solve for one right-hand side: runs of Belos, each for a correction to the last iterate.
template <class Scalar>
class ColumnSolve {
 public:
  using Vector = Tpetra::MultiVector<Scalar>;
  using Operator = Tpetra::Operator<Scalar>;

  ColumnSolve(const Operator& A, const Teuchos::RCP<const Operator>& M, const Vector& b, Vector& x,
              const SolverSettings& settings, const IterationObserver& observer)
      : A_(A),
        M_(M),
        settings_(settings),
        observer_(observer),
        scale_(safeScale(b)),
        b_(b, Teuchos::Copy),
        best_(x),
        start_(x.getMap(), 1),
        correction_(x.getMap(), 1),
        iterate_(x.getMap(), 1, false),
        residual_(b.getMap(), 1, false) {
    b_.scale(scale_);
    bNorm_ = norm2(b_);
    best_.putScalar(0);
  }

  SolveResult solve(const Tpetra::Vector<Scalar>* rowSizes,
                    const Tpetra::Vector<Scalar>* startFactors) {
    if (bNorm_ == 0) {
      if (rowSizes != nullptr) result_.scaledResidual = 0;
      return result_;
    }
    if (rowSizes != nullptr) rows_ = std::make_unique<RowWeights<Scalar>>(*rowSizes, b_);
    if (rows_ && !rows_->areUsable()) rows_.reset();
    bestResidual_ = {1, 1};
    result_.ending = Ending::iterationLimit;
    Vector rhs(b_, Teuchos::Copy);
    Residual atStart = bestResidual_;
    if (startFactors != nullptr) {
      start_.elementWiseMultiply(1, *startFactors, b_, 0);
      atStart = lookAtIterate();
      Tpetra::deep_copy(rhs, residual_);
    }
    runWhileItHelps(rhs, atStart);
    // A few large rows can hide all the others from the plain residual.
    heedsRows_ = rows_ && settings_.needsScaledResidual && isDone();
    if (!isDone() && heedsRows_) {
      Tpetra::deep_copy(start_, best_);
      result_.ending = Ending::iterationLimit;
      runWhileItHelps(rhs, trueResidual(start_, rhs));
    }
    if (scale_ != 1) undoScaling();
    if (isDone()) result_.ending = Ending::converged;
    result_.relativeResidual = bestResidual_.plain;
    if (rows_) result_.scaledResidual = bestResidual_.scaled;
    return result_;
  }

 private:
  /// Relative to b, as they are and with the rows scaled.
  struct Residual {
    double plain = 0;
    double scaled = 0;
  };

  bool isLedByRows(Residual residual) const {
    return heedsRows_ && !(residual.scaled <= scaledResidualSlack * residual.plain);
  }

  /// What has to reach the tolerance.
  double distance(Residual residual) const {
    return isLedByRows(residual) ? residual.scaled / scaledResidualSlack : residual.plain;
  }

  bool isDone() const { return distance(bestResidual_) <= settings_.tolerance; }

  /// Goes on from start_, whose residual is `rhs`.
  void runWhileItHelps(Vector& rhs, Residual atStart) {
    int fruitlessRuns = 0;
    while (!isDone() && result_.iterations < settings_.maxIterations) {
      const double bestBefore = distance(bestResidual_);
      result_.restarts = runs_++;
      result_.ending = isLedByRows(atStart) ? runForSmallRows(rhs, atStart.scaled)
                                            : runBelos(A_, M_, rhs, atStart.plain);
      const double atEnd = distance(lookAtIterate());
      const bool helped = distance(bestResidual_) < bestBefore;
      fruitlessRuns = helped ? 0 : fruitlessRuns + 1;
      // Another run from the same place would only repeat this one.
      const bool moved = std::isfinite(atEnd) && atEnd != distance(atStart);
      if (isDone() || result_.ending == Ending::solverError ||
          result_.ending == Ending::timeLimit || fruitlessRuns == patience || (!helped && !moved)) {
        return;
      }
      Tpetra::deep_copy(start_, helped ? best_ : iterate_);
      atStart = trueResidual(start_, rhs);
    }
  }

  /// With D for the weights, solves D A correction = D rhs, for which M / D does what M does for A.
  Ending runForSmallRows(Vector& rhs, double startResidual) {
    if (needsSymmetry(settings_)) {  // D A would not have it.
      rows_->clearRounding(rhs);
      return runBelos(A_, M_, rhs, startResidual);
    }
    Teuchos::RCP<const Operator> scaledM;
    if (!M_.is_null())
      scaledM = Teuchos::rcp(new ScaledOperator<Scalar>(*M_, rows_->sizes(), Side::right));
    return runBelos(ScaledOperator<Scalar>(A_, rows_->weights(), Side::left), scaledM,
                    Vector(rows_->weigh(rhs), Teuchos::Copy), startResidual);
  }

  /// Solves A correction = rhs, and says why that ended, in case it turns out not to be enough.
  Ending runBelos(const Operator& A, const Teuchos::RCP<const Operator>& M, const Vector& rhs,
                  double startResidual) {
    const int allowed = settings_.maxIterations - result_.iterations;
    int products = 0;
    const WatchedOperator<Scalar> watched(A, [&] {
      if (++products % productsBetweenLooks == 0) lookAtIterate();
      if (settings_.timeLimit != noTimeLimit &&
          holdsOnAnyRank(*rhs.getMap()->getComm(), Deadline::hasPassed()))
        throw OutOfTime();
    });
    const BelosLog::Observer record = [&](int iteration, double residual) {
      result_.history.push_back({result_.iterations + iteration, residual * startResidual});
      observer_(result_.history.back());
    };
    BelosLog log(isWatched() ? record : nullptr, userListens() ? &std::cerr : nullptr);
    correction_.putScalar(0);

    Ending ending = Ending::breakdown;
    int iterations = 0;
    try {
      const auto solver =
          BelosFactory<Scalar>().create(settings_.name, parameters(startResidual, allowed, log));
      solver->setProblem(problem(watched, M, rhs));
      if (solver->solve() == Belos::Converged) {
        ending = Ending::stagnation;
      } else if (holdsOnAnyRank(*rhs.getMap()->getComm(), log.warnedOfNaN())) {
        ending = Ending::notFinite;
      }
      if (ending != Ending::notFinite) iterations = solver->getNumIters();
    } catch (const OutOfTime&) {
      ending = Ending::timeLimit;
    } catch (const Belos::StatusTestError&) {
      ending = Ending::notFinite;
    } catch (const std::logic_error& error) {  // Belos' own errors are of this kind.
      ending = endingAfter(error);
    } catch (const std::runtime_error& error) {
      ending = endingAfter(error);
    }
    // Newer releases of Belos do so themselves, and the verdict must not depend on the release.
    if (ending == Ending::notFinite) correction_.putScalar(0);
    // A solver that throws does not say how far it got, and GmresPoly never does.
    if (iterations == 0) {
      iterations = std::clamp((products - 1) / productsPerIteration(settings_), 0, allowed);
    }
    result_.iterations += iterations;
    return iterations >= allowed ? Ending::iterationLimit : ending;
  }

  Ending endingAfter(const std::exception& error) {
    if (tellsOfNoMemory(error.what())) throw std::bad_alloc();
    result_.error = causeIn(error.what());
    return Ending::solverError;
  }

  bool userListens() const { return settings_.parameters.isParameter("Verbosity"); }
  bool isWatched() const { return observer_ && !userListens(); }

  auto problem(const Operator& A, const Teuchos::RCP<const Operator>& M, const Vector& rhs) {
    auto problem = Teuchos::rcp(new Belos::LinearProblem<Scalar, Vector, Operator>(
        Teuchos::rcpFromRef(A), Teuchos::rcpFromRef(correction_), Teuchos::rcpFromRef(rhs)));
    if (settings_.preconditionOnLeft) {
      problem->setLeftPrec(M);
    } else {
      problem->setRightPrec(M);
    }
    problem->setProblem();
    return problem;
  }

  auto parameters(double startResidual, int allowed, BelosLog& log) const {
    auto list = Teuchos::rcp(new Teuchos::ParameterList(settings_.parameters));
    // A restart aims a little lower, since the solver's estimate has already proved hopeful.
    const double margin = result_.restarts == 0 ? 1 : 0.8;
    list->set("Convergence Tolerance", margin * settings_.tolerance / startResidual);
    list->set("Maximum Iterations", allowed);
    list->set("Output Stream", Teuchos::rcpFromRef(log.stream()));
    if (!userListens()) list->set<int>("Verbosity", isWatched() ? Belos::StatusTestDetails : 0);
    // A NaN may come as a warning. The solvers that are Tpetra's own print all or nothing.
    int* verbosity = list->getPtr<int>("Verbosity");
    if (verbosity != nullptr && !startsWith(upperCase(settings_.name), "TPETRA")) {
      *verbosity |= Belos::Warnings;
    }
    if (isWatched()) {
      list->set("Output Style", static_cast<int>(Belos::Brief));
      list->set("Output Frequency", 1);
    }
    return list;
  }

  Residual trueResidual(const Vector& x, Vector& residual) {
    A_.apply(x, residual);
    residual.update(1, b_, -1);
    return {norm2(residual) / bNorm_, rows_ ? rows_->relativeNorm(residual) : 0};
  }

  /// The true residual of the solver's present iterate, which is kept if it is the best so far.
  Residual lookAtIterate() {
    iterate_.update(1, start_, 1, correction_, 0);
    const Residual residual = trueResidual(iterate_, residual_);
    // An empty column of A would hide a NaN in x from the residual.
    if (distance(residual) < distance(bestResidual_) && !std::isnan(norm2(iterate_))) {
      bestResidual_ = residual;
      Tpetra::deep_copy(best_, iterate_);
    }
    return residual;
  }

  /// The true solution may lie outside the range of doubles, so the residual is checked again.
  void undoScaling() {
    const bool wasDone = isDone();
    best_.scale(1 / scale_);
    iterate_.scale(scale_, best_);
    bestResidual_ = trueResidual(iterate_, residual_);
    if (!std::isfinite(bestResidual_.plain)) {
      best_.putScalar(0);
      bestResidual_ = {1, 1};
    }
    if (wasDone && !isDone()) result_.ending = Ending::notFinite;
  }

  const Operator& A_;
  Teuchos::RCP<const Operator> M_;
  const SolverSettings& settings_;
  const IterationObserver& observer_;
  double scale_;
  double bNorm_ = 0;
  Vector b_;
  Vector& best_;
  Vector start_;
  Vector correction_;
  Vector iterate_;
  Vector residual_;
  std::unique_ptr<RowWeights<Scalar>> rows_;
  bool heedsRows_ = false;
  int runs_ = 0;
  Residual bestResidual_;
  SolveResult result_;
};

/// Orders results: those that converged by their iterations, then the others by their residual.
auto badness(const SolveResult& result) {
  return std::make_tuple(!result.converged(), result.converged() ? 0 : result.relativeResidual,
                         result.iterations, result.relativeResidual);
}

}  // namespace

template <class Scalar>
SolveResult solveSystem(const Tpetra::Operator<Scalar>& A,
                        const Teuchos::RCP<const Tpetra::Operator<Scalar>>& M,
                        const Tpetra::MultiVector<Scalar>& b, Tpetra::MultiVector<Scalar>& x,
                        const SolverSettings& settings, const IterationObserver& observer,
                        const Tpetra::Vector<Scalar>* rowSizes,
                        const Tpetra::Vector<Scalar>* startFactors) {
  const SlowestRankTimer timer(*b.getMap()->getComm());
  const Deadline deadline(settings.timeLimit);
  SolveResult worst;
  for (std::size_t j = 0; j < b.getNumVectors(); ++j) {
    const auto bColumn = b.getVector(j);
    const auto xColumn = x.getVectorNonConst(j);
    SolveResult result = ColumnSolve<Scalar>(A, M, *bColumn, *xColumn, settings, observer)
                             .solve(rowSizes, startFactors);
    if (badness(result) >= badness(worst)) worst = std::move(result);
  }
  worst.seconds = timer.seconds();
  return worst;
}

bool needsSymmetry(const SolverSettings& settings) {
  const std::string name = upperCase(settings.name);
  return contains(name, "MINRES") || (contains(name, "CG") && !contains(name, "BICGSTAB"));
}

int productsPerIteration(const SolverSettings& settings) {
  const std::string name = upperCase(settings.name);
  return contains(name, "BICGSTAB") || contains(name, "QMR") ? 2 : 1;
}

Teuchos::ParameterList validSolverParameters(const std::string& name) {
  BelosFactory<double> factory;
  if (!factory.isSupported(name)) {
    throw std::invalid_argument(
        concat("Belos has no solver \"", name, "\". Its names include BiCGStab, GMRES, ",
               "Block GMRES, Flexible GMRES, GCRODR, TFQMR, CG and MINRES."));
  }
  return *factory.create(name, Teuchos::parameterList())->getValidParameters();
}

void checkSolver(const SolverSettings& settings) {
  validSolverParameters(settings.name);
  try {
    BelosFactory<double>().create(settings.name, Teuchos::parameterList(settings.parameters));
  } catch (const std::exception& error) {
    throw std::invalid_argument(
        concat(settings.name, " refuses its settings: ", causeIn(error.what())));
  }
}

template SolveResult solveSystem(const Tpetra::Operator<double>&,
                                 const Teuchos::RCP<const Tpetra::Operator<double>>&,
                                 const Tpetra::MultiVector<double>&, Tpetra::MultiVector<double>&,
                                 const SolverSettings&, const IterationObserver&,
                                 const Tpetra::Vector<double>*, const Tpetra::Vector<double>*);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
using Complex = std::complex<double>;
template SolveResult solveSystem(const Tpetra::Operator<Complex>&,
                                 const Teuchos::RCP<const Tpetra::Operator<Complex>>&,
                                 const Tpetra::MultiVector<Complex>&, Tpetra::MultiVector<Complex>&,
                                 const SolverSettings&, const IterationObserver&,
                                 const Tpetra::Vector<Complex>*, const Tpetra::Vector<Complex>*);
#endif

}  // namespace Ifpack2RSAI::cli
