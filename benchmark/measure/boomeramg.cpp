#include "boomeramg.hpp"

#include <Teuchos_DefaultMpiComm.hpp>

#include <stdexcept>

#include "hypre_objects.hpp"

namespace Ifpack2RSAI::bench {
namespace {

Owned<HYPRE_IJVector> vectorFor(const Rows& A, MPI_Comm comm) {
  const auto first = static_cast<HYPRE_BigInt>(A.first);
  HYPRE_IJVector vector = nullptr;
  HYPRE_IJVectorCreate(comm, first, first + static_cast<HYPRE_BigInt>(A.lengths.size()) - 1,
                       &vector);
  HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(vector);
  HYPRE_IJVectorAssemble(vector);
  return {vector, HYPRE_IJVectorDestroy};
}

HYPRE_ParVector valuesOf(const Owned<HYPRE_IJVector>& vector) {
  void* storage = nullptr;
  HYPRE_IJVectorGetObject(vector.get(), &storage);
  return static_cast<HYPRE_ParVector>(storage);
}

Owned<HYPRE_Solver> oneCycleSolver() {
  HYPRE_Solver solver = nullptr;
  HYPRE_BoomerAMGCreate(&solver);
  HYPRE_BoomerAMGSetMaxIter(solver, 1);
  HYPRE_BoomerAMGSetTol(solver, 0);
  return {solver, HYPRE_BoomerAMGDestroy};
}

class Cycle {
 public:
  Cycle(const Rows& A, MPI_Comm comm)
      : indices_(indicesOf(A)),
        A_(toHypre(A, comm)),
        b_(vectorFor(A, comm)),
        x_(vectorFor(A, comm)),
        solver_(oneCycleSolver()) {}

  /// Whether that succeeded on this rank.
  bool setUp() {
    HYPRE_ClearAllErrors();
    return HYPRE_BoomerAMGSetup(solver_.get(), storageOf(A_.get()), valuesOf(b_), valuesOf(x_)) ==
           0;
  }

  void apply(const double* b, double* x) {
    const auto count = static_cast<HYPRE_Int>(indices_.size());
    HYPRE_ClearAllErrors();
    HYPRE_IJVectorSetValues(b_.get(), count, indices_.data(), b);
    HYPRE_ParVectorSetConstantValues(valuesOf(x_), 0);
    HYPRE_BoomerAMGSolve(solver_.get(), storageOf(A_.get()), valuesOf(b_), valuesOf(x_));
    HYPRE_IJVectorGetValues(x_.get(), count, indices_.data(), x);
  }

 private:
  Library hypre_;
  std::vector<HYPRE_BigInt> indices_;
  Owned<HYPRE_IJMatrix> A_;
  Owned<HYPRE_IJVector> b_;
  Owned<HYPRE_IJVector> x_;
  Owned<HYPRE_Solver> solver_;
};

}  // namespace

BoomerAmg boomerAmgFor(const Rows& A, const Teuchos::Comm<int>& comm) {
  const auto cycle = std::make_shared<Cycle>(A, Teuchos::getRawMpiComm(comm));
  const Meter meter(comm);
  const bool succeeded = cycle->setUp();
  const Cost cost = meter.cost();
  const std::string failure = cli::firstOfAnyRank(comm, succeeded ? "" : "BoomerAMG gave up");
  if (!failure.empty()) throw std::invalid_argument(failure);
  return {cost, [cycle](const double* b, double* x) { cycle->apply(b, x); }};
}

}  // namespace Ifpack2RSAI::bench
