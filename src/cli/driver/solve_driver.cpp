#include "cli/driver/solve_driver.hpp"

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
#include <limits>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "cli/driver/all_ranks.hpp"
#include "cli/driver/belos_log.hpp"
#include "cli/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

template <class Scalar>
using BelosFactory =
    Belos::SolverFactory<Scalar, Tpetra::MultiVector<Scalar>, Tpetra::Operator<Scalar>>;

/// Each look at the true residual costs one more product with A.
constexpr int productsBetweenLooks = 32;
/// How many runs in a row may fail to lower the true residual.
constexpr int patience = 3;

template <class Scalar>
double norm2(const Tpetra::MultiVector<Scalar>& v) {
  double norm = 0;
  v.norm2(Teuchos::arrayView(&norm, 1));
  return norm;
}

/// The power of two that brings b to where its inner products neither overflow nor underflow.
/// Scaling by it changes no rounding, and it is 1 for all but extreme b.
template <class Scalar>
double safeScale(const Tpetra::MultiVector<Scalar>& b) {
  constexpr int safeExponent = 200;
  double largest = 0;
  b.normInf(Teuchos::arrayView(&largest, 1));
  if (!(largest > 0) || !std::isfinite(largest)) return 1;
  const int exponent = std::ilogb(largest);
  return std::ldexp(1.0, std::clamp(exponent, -safeExponent, safeExponent) - exponent);
}

/// A, with a call after each product.
template <class Scalar>
class WatchedOperator : public Tpetra::Operator<Scalar> {
 public:
  WatchedOperator(const Tpetra::Operator<Scalar>& A, std::function<void()> afterProduct)
      : A_(A), afterProduct_(std::move(afterProduct)) {}

  Teuchos::RCP<const Tpetra::Map<>> getDomainMap() const override { return A_.getDomainMap(); }
  Teuchos::RCP<const Tpetra::Map<>> getRangeMap() const override { return A_.getRangeMap(); }
  bool hasTransposeApply() const override { return A_.hasTransposeApply(); }
  void apply(const Tpetra::MultiVector<Scalar>& X, Tpetra::MultiVector<Scalar>& Y,
             Teuchos::ETransp mode, Scalar alpha, Scalar beta) const override {
    A_.apply(X, Y, mode, alpha, beta);
    afterProduct_();
  }

 private:
  const Tpetra::Operator<Scalar>& A_;
  std::function<void()> afterProduct_;
};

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

  SolveResult solve() {
    if (bNorm_ == 0) return result_;
    result_.relativeResidual = 1;
    result_.ending = Ending::iterationLimit;
    runWhileItHelps();
    if (scale_ != 1) undoScaling();
    if (isDone()) result_.ending = Ending::converged;
    return result_;
  }

 private:
  bool isDone() const { return result_.relativeResidual <= settings_.tolerance; }

  void runWhileItHelps() {
    Vector rhs(b_, Teuchos::Copy);
    double startResidual = 1;
    int fruitlessRuns = 0;
    for (int run = 0; !isDone() && result_.iterations < settings_.maxIterations; ++run) {
      const double bestBefore = result_.relativeResidual;
      result_.restarts = run;
      result_.ending = runBelos(rhs, startResidual);
      const double endResidual = lookAtIterate();
      const bool helped = result_.relativeResidual < bestBefore;
      fruitlessRuns = helped ? 0 : fruitlessRuns + 1;
      // Another run from the same place would only repeat this one.
      const bool moved = std::isfinite(endResidual) && endResidual != startResidual;
      if (isDone() || result_.ending == Ending::solverError || fruitlessRuns == patience ||
          (!helped && !moved)) {
        return;
      }
      Tpetra::deep_copy(start_, helped ? best_ : iterate_);
      startResidual = trueResidual(start_, rhs);
    }
  }

  /// Solves A correction = rhs, and says why that ended, in case it turns out not to be enough.
  Ending runBelos(const Vector& rhs, double startResidual) {
    const int allowed = settings_.maxIterations - result_.iterations;
    int products = 0;
    const WatchedOperator<Scalar> watched(A_, [&] {
      if (++products % productsBetweenLooks == 0) lookAtIterate();
    });
    BelosLog log([&](int iteration, double residual) {
      result_.history.push_back({result_.iterations + iteration, residual * startResidual});
      observer_(result_.history.back());
    });
    correction_.putScalar(0);

    Ending ending = Ending::breakdown;
    int iterations = 0;
    try {
      const auto solver =
          BelosFactory<Scalar>().create(settings_.name, parameters(startResidual, allowed, log));
      solver->setProblem(problem(watched, rhs));
      if (solver->solve() == Belos::Converged) ending = Ending::stagnation;
      iterations = solver->getNumIters();
    } catch (const Belos::StatusTestError&) {
      ending = Ending::notFinite;
    } catch (const std::logic_error& error) {  // Belos' own errors are of this kind.
      ending = Ending::solverError;
      result_.error = causeIn(error.what());
    } catch (const std::runtime_error& error) {
      ending = Ending::solverError;
      result_.error = causeIn(error.what());
    }
    // A solver that throws does not say how far it got, and GmresPoly never does.
    if (iterations == 0) {
      iterations = std::clamp((products - 1) / productsPerIteration(), 0, allowed);
    }
    result_.iterations += iterations;
    return iterations >= allowed ? Ending::iterationLimit : ending;
  }

  int productsPerIteration() const {
    const std::string name = upperCase(settings_.name);
    return contains(name, "BICGSTAB") || contains(name, "QMR") ? 2 : 1;
  }

  auto problem(const Operator& A, const Vector& rhs) {
    auto problem = Teuchos::rcp(new Belos::LinearProblem<Scalar, Vector, Operator>(
        Teuchos::rcpFromRef(A), Teuchos::rcpFromRef(correction_), Teuchos::rcpFromRef(rhs)));
    if (settings_.preconditionOnLeft) {
      problem->setLeftPrec(M_);
    } else {
      problem->setRightPrec(M_);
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
    const bool userListens = list->isParameter("Verbosity");
    list->set("Output Stream", Teuchos::rcpFromRef(userListens ? std::cerr : log.stream()));
    if (observer_ && !userListens) {
      list->set("Verbosity", static_cast<int>(Belos::StatusTestDetails));
      list->set("Output Style", static_cast<int>(Belos::Brief));
      list->set("Output Frequency", 1);
    }
    return list;
  }

  double trueResidual(const Vector& x, Vector& residual) const {
    A_.apply(x, residual);
    residual.update(1, b_, -1);
    return norm2(residual) / bNorm_;
  }

  /// The true residual of the solver's present iterate, which is kept if it is the best so far.
  double lookAtIterate() {
    iterate_.update(1, start_, 1, correction_, 0);
    const double residual = trueResidual(iterate_, residual_);
    // An empty column of A would hide a NaN in x from the residual.
    if (residual < result_.relativeResidual && !std::isnan(norm2(iterate_))) {
      result_.relativeResidual = residual;
      Tpetra::deep_copy(best_, iterate_);
    }
    return residual;
  }

  /// The true solution may lie outside the range of doubles, so the residual is checked again.
  void undoScaling() {
    const bool wasDone = isDone();
    best_.scale(1 / scale_);
    iterate_.scale(scale_, best_);
    result_.relativeResidual = trueResidual(iterate_, residual_);
    if (!std::isfinite(result_.relativeResidual)) {
      best_.putScalar(0);
      result_.relativeResidual = 1;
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
  SolveResult result_;
};

/// Orders results: those that converged by their iterations, then the others by their residual.
auto badness(const SolveResult& result) {
  return std::make_tuple(result.converged() ? 0 : result.relativeResidual, result.iterations,
                         result.relativeResidual);
}

}  // namespace

template <class Scalar>
SolveResult solveSystem(const Tpetra::Operator<Scalar>& A,
                        const Teuchos::RCP<const Tpetra::Operator<Scalar>>& M,
                        const Tpetra::MultiVector<Scalar>& b, Tpetra::MultiVector<Scalar>& x,
                        const SolverSettings& settings, const IterationObserver& observer) {
  const SlowestRankTimer timer(*b.getMap()->getComm());
  SolveResult worst;
  for (std::size_t j = 0; j < b.getNumVectors(); ++j) {
    const auto bColumn = b.getVector(j);
    const auto xColumn = x.getVectorNonConst(j);
    SolveResult result = ColumnSolve<Scalar>(A, M, *bColumn, *xColumn, settings, observer).solve();
    if (badness(result) >= badness(worst)) worst = std::move(result);
  }
  worst.seconds = timer.seconds();
  return worst;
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
                                 const SolverSettings&, const IterationObserver&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
using Complex = std::complex<double>;
template SolveResult solveSystem(const Tpetra::Operator<Complex>&,
                                 const Teuchos::RCP<const Tpetra::Operator<Complex>>&,
                                 const Tpetra::MultiVector<Complex>&, Tpetra::MultiVector<Complex>&,
                                 const SolverSettings&, const IterationObserver&);
#endif

}  // namespace Ifpack2RSAI::cli
