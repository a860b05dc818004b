#include "parasails.hpp"

#include <Teuchos_DefaultMpiComm.hpp>

#include <stdexcept>

#include "hypre_objects.hpp"

namespace Ifpack2RSAI::bench {
namespace {

Rows fromHypre(HYPRE_ParCSRMatrix matrix, std::size_t count) {
  Rows rows;
  for (HYPRE_BigInt row = 0; rows.lengths.size() < count; ++row) {
    HYPRE_Int length = 0;
    HYPRE_BigInt* columns = nullptr;
    HYPRE_Complex* values = nullptr;
    HYPRE_ParCSRMatrixGetRow(matrix, row, &length, &columns, &values);
    rows.lengths.push_back(length);
    rows.columns.insert(rows.columns.end(), columns, columns + length);
    rows.values.insert(rows.values.end(), values, values + length);
    HYPRE_ParCSRMatrixRestoreRow(matrix, row, &length, &columns, &values);
  }
  return rows;
}

Owned<HYPRE_Solver> setUp(const Rows& A, const ParaSailsSettings& settings,
                          const Teuchos::Comm<int>& comm, Cost& cost) {
  MPI_Comm rawComm = Teuchos::getRawMpiComm(comm);
  const auto matrix = toHypre(A, rawComm);

  HYPRE_Solver solver = nullptr;
  HYPRE_ParaSailsCreate(rawComm, &solver);
  Owned<HYPRE_Solver> ownedSolver(solver, HYPRE_ParaSailsDestroy);
  HYPRE_ParaSailsSetSym(solver, 0);
  HYPRE_ParaSailsSetParams(solver, settings.threshold, settings.levels);
  HYPRE_ParaSailsSetFilter(solver, settings.filter);

  HYPRE_ClearAllErrors();
  const Meter meter(comm);
  const bool failed = HYPRE_ParaSailsSetup(solver, storageOf(matrix.get()), nullptr, nullptr) != 0;
  cost = meter.cost();
  const std::string failure = cli::firstOfAnyRank(comm, failed ? "ParaSails gave up" : "");
  if (!failure.empty()) throw std::invalid_argument(failure);
  return ownedSolver;
}

}  // namespace

Cost paraSailsCost(const Rows& A, const ParaSailsSettings& settings,
                   const Teuchos::Comm<int>& comm) {
  const Library hypre;
  Cost cost;
  setUp(A, settings, comm, cost);
  return cost;
}

Rows paraSailsInverse(const Rows& A, const ParaSailsSettings& settings, Cost& cost) {
  const Library hypre;
  const auto solver = setUp(A, settings, Teuchos::MpiComm<int>(MPI_COMM_SELF), cost);
  HYPRE_IJMatrix inverse = nullptr;
  HYPRE_ParaSailsBuildIJMatrix(solver.get(), &inverse);
  const Owned<HYPRE_IJMatrix> ownedInverse(inverse, HYPRE_IJMatrixDestroy);
  return fromHypre(storageOf(inverse), A.lengths.size());
}

}  // namespace Ifpack2RSAI::bench
