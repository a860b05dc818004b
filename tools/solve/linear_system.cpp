#include "solve/linear_system.hpp"

#include <complex>
#include <filesystem>
#include <type_traits>
#include <utility>

#include "io/system_io.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/preconditioner_setup.hpp"
#include "solve/driver/solve_driver.hpp"
#include "solve/driver/text.hpp"
#include "solve/hints/hints.hpp"
#include "solve/matrix_tools.hpp"
#include "solve/peers/direct_solver.hpp"
#include "solve/peers/peer_setup.hpp"
#include "solve/settings/our_names.hpp"
#include "solve/symmetry_probe.hpp"
#include "solve/system_checks.hpp"

namespace Ifpack2RSAI::cli {
namespace {

template <class Scalar>
class TpetraSystem : public LinearSystem {
 public:
  using Matrix = Tpetra::CrsMatrix<Scalar>;
  using Vectors = Tpetra::MultiVector<Scalar>;

  TpetraSystem(const io::System<Scalar>& system, const Options& options, const HintSources& hints,
               double readSeconds, ProgressLine& progress, Notes& notes)
      : progress_(progress), notes_(notes), A_(system.A), b_(system.b) {
    notes_.insert(notes_.end(), system.notes.begin(), system.notes.end());
    summary_.name = options.problem.empty() ? options.matrixFile : options.problem;
    summary_.comments = system.comments;
    summary_.isComplex = !std::is_same_v<Scalar, double>;
    summary_.ranks = A_->getComm()->getSize();
    summary_.threads = typename Matrix::execution_space().concurrency();
    summary_.readSeconds = readSeconds;
    measure(*A_, summary_);
    takeHints(hints, system.mapFile);
    chooseRightHandSide(options.rhsFile, system.mapFile);
    x_ = Teuchos::rcp(new Vectors(A_->getDomainMap(), b_->getNumVectors()));
    if (!options.reportFile.empty()) patternOfA_ = patternOf(*A_);
    if (options.permute) permute();
    rowSizes_ = rowSizesOf(*A_);
    summary_.symmetry = SymmetryProbe<Scalar>(A_).symmetryOfA();
  }

  SystemSummary summary() const override { return summary_; }
  Pattern patternOfA() const override { return patternOfA_; }

  Trial setUp(const Settings& settings) override {
    const std::string& name = settings.preconditioner.name;
    progress_.begin("Setting up " + name);
    setup_ = {};
    PreconditionerSettings method = settings.preconditioner;
    method.parameters.setParameters(settings.unclaimed);
    if (takesHints(name)) method.parameters.setParameters(hints_);
    setup_ = setupOf(method);
    if (!setup_.warning.empty()) notes_.push_back(concat(name, " warned: ", setup_.warning));

    Trial trial{settings, setup_.seconds, setup_.statistics,   {},
                {},       setup_.failure, setup_.isOutOfMemory};
    if (trial.statistics) restoreUsersIndices(*trial.statistics, settings.solver);
    return trial;
  }

  bool hasSymmetricPreconditioner() const override {
    if (setup_.statistics) return setup_.statistics->structure.symmetric;
    if (setup_.M.is_null()) return setup_.failure.empty();
    return SymmetryProbe<Scalar>(A_).isSymmetricInverse(*setup_.M);
  }

  Trial solve(const Trial& afterSetUp, bool watchIterations) override {
    Trial trial = afterSetUp;
    SolverSettings solver = trial.settings.solver;
    // With no iterations, x is 0 and its residual is still the true one.
    if (!setup_.failure.empty()) solver.maxIterations = 0;
    progress_.begin(
        concat("Solving with ", solver.name, " and ", trial.settings.preconditioner.name));
    // Where Dirichlet rows keep their columns, A is symmetric only once those rows are solved.
    const auto startFactors = needsSymmetry(solver) ? inverseOfDirichletRows(*A_) : Teuchos::null;
    trial.solve = solveSystem<Scalar>(*A_, setup_.M, *b_, *x_, solver, observer(watchIterations),
                                      rowSizes_.get(), startFactors.get());
    if (hasOnesForSolution_) trial.error = distanceFromOnes(*x_);
    if (!setup_.failure.empty() && !trial.solve.converged()) {
      trial.solve.ending = Ending::setupFailed;
      trial.solve.error = setup_.failure;
    }
    return trial;
  }

  double workOfDirectSolver() const override {
    progress_.begin("Estimating the work of a direct solver");
    if constexpr (hasDirectSolver) return cli::workOfDirectSolver(*A_);
    return std::numeric_limits<double>::infinity();
  }

  Pattern patternOfM() const override {
    const Teuchos::RCP<const Matrix> M = usersM();
    return M.is_null() ? Pattern() : patternOf(*M);
  }
  void writeM(const std::string& path) const override { io::writeMatrix(path, *usersM()); }
  void writeX(const std::string& path) const override { io::writeVector(path, *x_); }

 private:
  Setup<Scalar> setupOf(const PreconditionerSettings& method) const {
    if (isPeer(method.name)) return setUpPeer<Scalar>(A_, method);
    try {
      return setUpPreconditioner<Scalar>(A_, method);
    } catch (const std::invalid_argument& refusal) {
      // --compare and --tune try FRSAI unasked, on a matrix that may only look definite.
      if (!isFactoredName(method.name)) throw;
      Setup<Scalar> failed;
      failed.failure = refusal.what();
      return failed;
    }
  }

  /// Hints describe the unknowns, so they still hold after a permutation of the rows.
  void takeHints(const HintSources& sources, const std::string& mapFile) {
    const Hints hints = readHints<Scalar>(sources, *A_, mapFile);
    notes_.insert(notes_.end(), hints.notes.begin(), hints.notes.end());
    hints_ = hints.parameters;
    summary_.hints = sources;
    summary_.hints.blockSize = hints.blockSize;
    if (hints.rows == A_->getRowMap()) return;
    A_ = redistributed(*A_, hints.rows);
    if (!b_.is_null()) b_ = redistributed(*b_, hints.rows);
  }

  void chooseRightHandSide(const std::string& path, const std::string& mapFile) {
    if (path == "random" && !isFile(path)) {
      summary_.rhsSource = "random";
      b_ = randomVector<Scalar>(A_->getRangeMap());
    } else if (!path.empty()) {
      summary_.rhsSource = path;
      b_ = io::readRightHandSide<Scalar>(path, A_->getRangeMap(), notes_, mapFile);
    } else if (!b_.is_null()) {
      summary_.rhsSource = "from the matrix file";
    } else {
      summary_.rhsSource = "A times ones";
      b_ = timesOnes();
      hasOnesForSolution_ = true;
    }
    summary_.rightHandSides = static_cast<std::int64_t>(b_->getNumVectors());
  }

  /// As rank 0 sees it, which alone reads files.
  bool isFile(const std::string& path) const {
    const Teuchos::Comm<int>& comm = *A_->getComm();
    std::error_code unknown;
    const bool isThere = comm.getRank() == 0 && std::filesystem::exists(path, unknown) &&
                         !std::filesystem::is_directory(path, unknown);
    return !firstOfAnyRank(comm, isThere ? path : "").empty();
  }

  Teuchos::RCP<Vectors> timesOnes() const {
    Vectors ones(A_->getDomainMap(), 1, false);
    ones.putScalar(1);
    auto b = Teuchos::rcp(new Vectors(A_->getRangeMap(), 1));
    A_->apply(ones, *b);
    double largest = 0;
    b->normInf(Teuchos::arrayView(&largest, 1));
    if (std::isinf(largest)) {
      throw io::InputError(summary_.name, "A times ones overflows; give b with --rhs");
    }
    if (summary_.n > 0 && largest == 0) {
      notes_.emplace_back("A times ones is 0, so A is singular and x = 0; --rhs gives another b.");
    } else if (largest < 16 * std::numeric_limits<double>::epsilon() * summary_.norm1) {
      notes_.emplace_back(
          "A times ones is only rounding error, so A is singular, as with Neumann walls, and no x "
          "may fit that b. "
          "Give one from the range of A with --rhs.");
    }
    return b;
  }

  void permute() {
    if (summary_.zeroDiagonals == 0) {
      notes_.emplace_back("--permute leaves the matrix alone: its diagonal has no zeros.");
      return;
    }
    progress_.begin("Permuting rows");
    RowMatching matching = matchRows(preferencesOf(*A_), *A_->getComm());
    sourceRow_ = std::move(matching.sourceRow);
    for (std::int64_t i = 0; i < summary_.n; ++i) summary_.rowsPermuted += sourceRow_[i] != i;
    permuteRows(sourceRow_, A_, b_);
    if (matching.unmatchedRows > 0) {
      notes_.push_back(concat("A is structurally singular: any row permutation leaves at least ",
                              counted(matching.unmatchedRows, "zero"), " on the diagonal."));
    }
  }

  /// If M inverts P A, then M P inverts A. A factor has no such form.
  Teuchos::RCP<const Matrix> usersM() const {
    const Teuchos::RCP<const Matrix>& M = setup_.approximateInverse;
    if (M.is_null()) return setup_.factor;
    if (sourceRow_.empty()) return M;
    return relabelled(*M, M->getRowMap(), [&](GlobalIndex j) { return sourceRow_[j]; });
  }

  void restoreUsersIndices(Statistics& statistics, const SolverSettings& solver) const {
    if (sourceRow_.empty()) return;
    std::vector<std::int64_t>& emptyRows = statistics.emptyRows.first;
    for (std::int64_t& row : emptyRows) row = sourceRow_[row];
    std::sort(emptyRows.begin(), emptyRows.end());
    if (solver.preconditionOnLeft) return;  // These are then rows of M, which have not moved.
    for (auto& column : statistics.worstColumns) column.index = sourceRow_[column.index];
  }

  IterationObserver observer(bool wanted) const {
    if (!wanted) return {};
    return [this](const HistoryPoint& point) {
      progress_.update(
          concat("iteration ", point.iteration, ", residual ", rounded(point.residual)));
    };
  }

  ProgressLine& progress_;
  Notes& notes_;
  SystemSummary summary_;
  Pattern patternOfA_;
  std::vector<long> sourceRow_;  // Empty unless A_ and b_ are permuted.
  Teuchos::RCP<const Matrix> A_;
  Teuchos::RCP<Vectors> b_;
  bool hasOnesForSolution_ = false;
  Teuchos::RCP<const Tpetra::Vector<Scalar>> rowSizes_;
  Teuchos::RCP<Vectors> x_;
  Teuchos::ParameterList hints_;
  Setup<Scalar> setup_;
};

}  // namespace

std::unique_ptr<LinearSystem> loadSystem(const Options& options, const HintSources& hints,
                                         const io::Comm& comm, ProgressLine& progress,
                                         Notes& notes) {
  const SlowestRankTimer timer(*comm);
  const auto adopt = [&](const auto& system) -> std::unique_ptr<LinearSystem> {
    using Scalar = typename decltype(system.A)::element_type::scalar_type;
    return std::make_unique<TpetraSystem<Scalar>>(system, options, hints, timer.seconds(), progress,
                                                  notes);
  };
  if (!options.problem.empty()) {
    progress.begin("Generating the matrix");
    io::System<double> system;
    system.A = io::generateProblem<double>(options.problem, comm);
    return adopt(system);
  }

  progress.begin("Reading the matrix");
  const io::Progress showShare = [&](double share) {
    progress.update(concat(std::lround(100 * share), '%'));
  };
  io::MatrixFile file(options.matrixFile, comm);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
  if (file.isComplex()) return adopt(file.read<std::complex<double>>(showShare));
#else
  if (file.isComplex()) {
    throw io::InputError(options.matrixFile,
                         "the matrix is complex, but this Trilinos was built without complex "
                         "numbers (Trilinos_ENABLE_COMPLEX_DOUBLE). "
                         "scripts/solve --complex builds one that has them");
  }
#endif
  return adopt(file.read<double>(showShare));
}

}  // namespace Ifpack2RSAI::cli
