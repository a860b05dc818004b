#include "hypre_solvers.hpp"

#include <Teuchos_DefaultMpiComm.hpp>

#include <array>
#include <stdexcept>
#include <string>

#include "hypre_objects.hpp"

namespace Ifpack2RSAI::bench {
namespace {

Owned<HYPRE_IJVector> vectorOf(const std::vector<double>& own, std::int64_t from, MPI_Comm comm) {
  const auto first = static_cast<HYPRE_BigInt>(from);
  const auto count = static_cast<HYPRE_Int>(own.size());
  std::vector<HYPRE_BigInt> indices(own.size());
  std::iota(indices.begin(), indices.end(), first);
  HYPRE_IJVector vector = nullptr;
  HYPRE_IJVectorCreate(comm, first, first + count - 1, &vector);
  HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(vector);
  HYPRE_IJVectorSetValues(vector, count, indices.data(), own.data());
  HYPRE_IJVectorAssemble(vector);
  return {vector, HYPRE_IJVectorDestroy};
}

HYPRE_ParVector valuesOf(const Owned<HYPRE_IJVector>& vector) {
  void* storage = nullptr;
  HYPRE_IJVectorGetObject(vector.get(), &storage);
  return static_cast<HYPRE_ParVector>(storage);
}

/// What a solver reads beside A, and does not own.
using Inputs = std::vector<std::shared_ptr<void>>;

/// The calls that make up one of hypre's solvers.
struct Solver {
  std::string name;
  std::function<Owned<HYPRE_Solver>(Inputs&)> create;
  HYPRE_PtrToParSolverFcn setUp;
  HYPRE_PtrToParSolverFcn solve;
};

class Step {
 public:
  Step(const Solver& calls, const Rows& A, MPI_Comm comm)
      : calls_(calls),
        indices_(indicesOf(A)),
        A_(toHypre(A, comm)),
        b_(vectorOf(std::vector<double>(indices_.size()), A.first, comm)),
        x_(vectorOf(std::vector<double>(indices_.size()), A.first, comm)),
        solver_(calls.create(inputs_)) {}

  /// Whether that succeeded on this rank.
  bool setUp() {
    HYPRE_ClearAllErrors();
    return calls_.setUp(solver_.get(), storageOf(A_.get()), valuesOf(b_), valuesOf(x_)) == 0;
  }

  void apply(const double* b, double* x) {
    const auto count = static_cast<HYPRE_Int>(indices_.size());
    HYPRE_ClearAllErrors();
    HYPRE_IJVectorSetValues(b_.get(), count, indices_.data(), b);
    HYPRE_ParVectorSetConstantValues(valuesOf(x_), 0);
    calls_.solve(solver_.get(), storageOf(A_.get()), valuesOf(b_), valuesOf(x_));
    HYPRE_IJVectorGetValues(x_.get(), count, indices_.data(), x);
  }

 private:
  Library hypre_;
  Solver calls_;
  std::vector<HYPRE_BigInt> indices_;
  Owned<HYPRE_IJMatrix> A_;
  Owned<HYPRE_IJVector> b_;
  Owned<HYPRE_IJVector> x_;
  Inputs inputs_;
  Owned<HYPRE_Solver> solver_;
};

HostPreconditioner oneStepOf(const Solver& solver, const Rows& A, const Teuchos::Comm<int>& comm) {
  const auto step = std::make_shared<Step>(solver, A, Teuchos::getRawMpiComm(comm));
  const Meter meter(comm);
  const bool succeeded = step->setUp();
  const Cost cost = meter.cost();
  const std::string failure = cli::firstOfAnyRank(comm, succeeded ? "" : solver.name + " gave up");
  if (!failure.empty()) throw std::invalid_argument(failure);
  return {cost, [step](const double* b, double* x) { step->apply(b, x); }, std::nullopt};
}

}  // namespace

HostPreconditioner boomerAmgFor(const Rows& A, const BoomerAmgSettings& settings,
                                const Teuchos::Comm<int>& comm) {
  const auto create = [settings](Inputs&) {
    HYPRE_Solver solver = nullptr;
    HYPRE_BoomerAMGCreate(&solver);
    HYPRE_BoomerAMGSetMaxIter(solver, 1);
    HYPRE_BoomerAMGSetTol(solver, 0);
    HYPRE_BoomerAMGSetNumFunctions(solver, settings.blockSize);
    if (settings.isSymmetric) {
      // The cheapest symmetric cycle: l1 Gauss-Seidel, forward going down and backward going up.
      constexpr HYPRE_Int forward = 13;
      constexpr HYPRE_Int backward = 14;
      HYPRE_BoomerAMGSetCycleRelaxType(solver, forward, 1);
      HYPRE_BoomerAMGSetCycleRelaxType(solver, backward, 2);
    }
    return Owned<HYPRE_Solver>(solver, HYPRE_BoomerAMGDestroy);
  };
  return oneStepOf({"BoomerAMG", create, HYPRE_BoomerAMGSetup, HYPRE_BoomerAMGSolve}, A, comm);
}

HostPreconditioner amsFor(const Rows& A, const EdgeMesh& mesh, const Teuchos::Comm<int>& comm) {
  const auto create = [mesh, raw = Teuchos::getRawMpiComm(comm)](Inputs& inputs) {
    HYPRE_Solver solver = nullptr;
    HYPRE_AMSCreate(&solver);
    HYPRE_AMSSetDimension(solver, static_cast<HYPRE_Int>(mesh.coordinates.size()));
    HYPRE_AMSSetMaxIter(solver, 1);
    HYPRE_AMSSetTol(solver, 0);
    HYPRE_AMSSetPrintLevel(solver, 0);
    auto gradient = toHypre(mesh.gradient, mesh.firstNode, mesh.coordinates.front().size(), raw);
    HYPRE_AMSSetDiscreteGradient(solver, storageOf(gradient.get()));
    inputs.emplace_back(std::move(gradient));
    std::array<HYPRE_ParVector, 3> axes{};
    for (std::size_t axis = 0; axis < mesh.coordinates.size(); ++axis) {
      auto vector = vectorOf(mesh.coordinates[axis], mesh.firstNode, raw);
      axes.at(axis) = valuesOf(vector);
      inputs.emplace_back(std::move(vector));
    }
    HYPRE_AMSSetCoordinateVectors(solver, axes[0], axes[1], axes[2]);
    return Owned<HYPRE_Solver>(solver, HYPRE_AMSDestroy);
  };
  return oneStepOf({"AMS", create, HYPRE_AMSSetup, HYPRE_AMSSolve}, A, comm);
}

HostPreconditioner fsaiFor([[maybe_unused]] const Rows& A,
                           [[maybe_unused]] const Teuchos::Comm<int>& comm) {
#if HYPRE_RELEASE_NUMBER >= 22500
  const auto create = [](Inputs&) {
    HYPRE_Solver solver = nullptr;
    HYPRE_FSAICreate(&solver);
    HYPRE_FSAISetMaxIterations(solver, 1);
    HYPRE_FSAISetTolerance(solver, 0);
    HYPRE_FSAISetZeroGuess(solver, 1);
    return Owned<HYPRE_Solver>(solver, HYPRE_FSAIDestroy);
  };
  return oneStepOf({"FSAI", create, HYPRE_FSAISetup, HYPRE_FSAISolve}, A, comm);
#else
  throw std::invalid_argument("FSAI needs hypre 2.25 or later");
#endif
}

}  // namespace Ifpack2RSAI::bench
