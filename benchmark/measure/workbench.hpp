#pragma once

#include <Teuchos_Comm.hpp>
#include <Teuchos_RCP.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "Ifpack2RSAI_Statistics.hpp"
#include "application.hpp"
#include "hypre_solvers.hpp"
#include "meter.hpp"
#include "parasails.hpp"
#include "solve/driver/solve_settings.hpp"

namespace Ifpack2RSAI::bench {

enum class Source { file, fileByTpetra, problem };

struct Loaded {
  Cost cost;
  std::int64_t n = 0;
  std::int64_t nnz = 0;  ///< Stored zeros are not counted.
  double norm1 = 0;
};

struct Built {
  Cost cost;
  std::optional<std::int64_t>
      entries;  ///< Of M, the factors or the levels, where they can be reached.
  std::optional<Statistics> statistics;
};

struct Solved {
  Cost cost;
  cli::SolveResult result;
};

/// The collective MPI calls of one rank.
struct Collectives {
  int setUp = 0;
  int apply = 0;  ///< Of one that is not the first.
};

/// One real system A x = b and one preconditioner M for it, with the steps that the benchmarks
/// time.
///
/// Every call is collective. A failure that all ranks share is an io::InputError or a
/// std::invalid_argument.
class Workbench {
 public:
  explicit Workbench(const Teuchos::RCP<const Teuchos::Comm<int>>& comm);
  ~Workbench();

  static int threads();

  Loaded load(Source source, const std::string& name);
  /// Moves rows so that the diagonal has no zeros, and says how many it moved.
  std::int64_t permute();
  /// Makes A its symmetric part.
  void symmetrize();
  /// Gives A its own b and hints, and deals its rows out by whole nodes.
  void attach(const Companions& companions);
  /// What the application knows of A, as parameters of our methods.
  const Teuchos::ParameterList& hints() const;

  Built setUp(const cli::PreconditionerSettings& settings);
  /// A right inverse: the transpose of the one that ParaSails builds for the transpose of A.
  Built setUpParaSails(const ParaSailsSettings& settings);
  Built setUpBoomerAmg(const BoomerAmgSettings& settings);
  /// With the gradient and the coordinates that were attached.
  Built setUpAms();
  Built setUpFsai();
  Built setUpMueLu(bool takesHints);
  Built setUpUmfpack();
  /// Builds one of our preconditioners, and measures a second compute() with `changes` on top.
  /// The first is for the matrix in `earlierFile`, unless that is empty. A later one
  /// follows one more for that matrix, which makes the plan of a refresh.
  Built setUpAgain(const cli::PreconditionerSettings& settings,
                   const Teuchos::ParameterList& changes, const std::string& earlierFile,
                   bool isLater);
  /// Builds and applies one of our preconditioners, which it does not keep.
  Collectives countCollectives(const cli::PreconditionerSettings& settings);

  /// From x = 0, for the system's own b or else A (1, ..., 1).
  Solved solve(const cli::SolverSettings& settings) const;
  /// x = M b, judged like any other solve.
  Solved solveDirectly() const;
  /// |x'My - (Mx)'y| over the larger of |x| |My| and |Mx| |y|, for random x and y.
  double asymmetry() const;
  /// Applies M `count` times: through the preconditioner, or as a plain copy of its matrix.
  Cost apply(int count, bool asPlainMatrix) const;

  void writeA(const std::string& path) const;
  void writeM(const std::string& path) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace Ifpack2RSAI::bench
