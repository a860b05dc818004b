#include "solve/peers/direct_solver.hpp"

#include "solve/peers/names.hpp"

#ifdef HAVE_AMESOS2_KLU2

#include <trilinos_klu_decl.h>
#include <Amesos2_Details_registerLinearSolverFactory.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Trilinos_Details_LinearSolver.hpp>
#include <Trilinos_Details_LinearSolverFactory.hpp>

#include <complex>
#include <limits>
#include <stdexcept>

#include "solve/matrix_tools.hpp"

namespace Ifpack2RSAI::cli {
namespace {

Teuchos::RCP<const Tpetra::Map<>> allOnRankZero(const Tpetra::Map<>& rows) {
  const Tpetra::global_size_t n = rows.getGlobalNumElements();
  return Teuchos::rcp(
      new Tpetra::Map<>(n, rows.getComm()->getRank() == 0 ? n : 0, 0, rows.getComm()));
}

/// Gathers A and the vectors itself: on several ranks, Amesos2 13.2 gives wrong solutions.
/// Trilinos' common solver interface spares compiling Amesos2's templates.
template <class Scalar>
class DirectSolver : public Tpetra::Operator<Scalar> {
 public:
  using Operator = Tpetra::Operator<Scalar>;
  using Vectors = Tpetra::MultiVector<Scalar>;

  explicit DirectSolver(const Tpetra::CrsMatrix<Scalar>& A)
      : gather_(A.getRowMap(), allOnRankZero(*A.getRowMap())) {
    const auto gathered = redistributed(A, gather_.getTargetMap());
    if (A.getComm()->getRank() != 0) return;
    alone_ = Teuchos::rcp(new Tpetra::Map<>(
        A.getGlobalNumRows(), 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF))));
    if (!Trilinos::Details::Impl::rememberRegisteredSomeLinearSolverFactory("Amesos2")) {
      Amesos2::Details::registerLinearSolverFactory();
    }
    solver_ = Trilinos::Details::getLinearSolver<Vectors, Operator, double>("Amesos2", "klu2");
    solver_->setMatrix(wholeMatrixOn(alone_, *gathered));
    solver_->symbolic();
    solver_->numeric();
  }

  Teuchos::RCP<const Tpetra::Map<>> getDomainMap() const override { return gather_.getSourceMap(); }
  Teuchos::RCP<const Tpetra::Map<>> getRangeMap() const override { return gather_.getSourceMap(); }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override {
    if (mode != Teuchos::NO_TRANS) throw std::logic_error("KLU2 is not applied transposed.");
    Vectors b(gather_.getTargetMap(), X.getNumVectors());
    Vectors x(gather_.getTargetMap(), X.getNumVectors());
    b.doImport(X, gather_, Tpetra::INSERT);
    if (!solver_.is_null())
      solver_->solve(*x.offsetViewNonConst(alone_, 0), *b.offsetView(alone_, 0));
    Vectors scattered(getRangeMap(), X.getNumVectors());
    scattered.doExport(x, gather_, Tpetra::INSERT);
    Y.update(alpha, scattered, beta);
  }

 private:
  static Teuchos::RCP<const Operator> wholeMatrixOn(const Teuchos::RCP<const Tpetra::Map<>>& map,
                                                    const Tpetra::CrsMatrix<Scalar>& gathered) {
    std::vector<std::size_t> lengths;
    forEachRow(gathered,
               [&](GlobalIndex, auto& columns, auto&) { lengths.push_back(columns.size()); });
    const Teuchos::ArrayView<const std::size_t> capacity = Teuchos::arrayViewFromVector(lengths);
    // With all columns in its map, empty ones too, local indices are the global ones.
    const auto A = Teuchos::rcp(new Tpetra::CrsMatrix<Scalar>(map, map, capacity));
    forEachRow(gathered, [&](GlobalIndex row, const auto& columns, const auto& values) {
      A->insertGlobalValues(row, Teuchos::arrayViewFromVector(columns),
                            Teuchos::arrayViewFromVector(values));
    });
    A->fillComplete();
    return A;
  }

  Tpetra::Import<> gather_;
  // On rank 0:
  Teuchos::RCP<const Tpetra::Map<>> alone_;
  Teuchos::RCP<Trilinos::Details::LinearSolver<Vectors, Operator, double>> solver_;
};

}  // namespace

template <class Scalar>
Teuchos::RCP<const Tpetra::Operator<Scalar>> directSolverFor(
    const Teuchos::RCP<const Tpetra::CrsMatrix<Scalar>>& A) {
  return Teuchos::rcp(new DirectSolver<Scalar>(*A));
}

template <class Scalar>
double workOfDirectSolver(const Tpetra::CrsMatrix<Scalar>& A) {
  constexpr Tpetra::global_size_t mostEntriesGathered = 20'000'000;
  double work = std::numeric_limits<double>::infinity();
  if (A.getGlobalNumEntries() > mostEntriesGathered) return work;

  const Tpetra::global_size_t n = A.getGlobalNumRows();
  std::vector<int> starts = {0};
  std::vector<int> indices;
  forEachRow(*redistributed(A, allOnRankZero(*A.getRowMap())),
             [&](GlobalIndex, const auto& columns, const auto&) {
               for (const GlobalIndex column : columns) indices.push_back(static_cast<int>(column));
               starts.push_back(static_cast<int>(indices.size()));
             });
  if (indices.empty()) {
    work = 0;
  } else {
    // KLU's own ordering. It first moves entries onto the diagonal, which can multiply the fill.
    trilinos_klu_common common;
    trilinos_klu_defaults(&common);
    trilinos_klu_symbolic* symbolic =
        trilinos_klu_analyze(static_cast<int>(n), starts.data(), indices.data(), &common);
    if (symbolic != nullptr) work = symbolic->est_flops / 2;
    trilinos_klu_free_symbolic(&symbolic, &common);
  }
  Teuchos::broadcast(*A.getComm(), 0, 1, &work);
  return work;
}

template Teuchos::RCP<const Tpetra::Operator<double>> directSolverFor(
    const Teuchos::RCP<const Tpetra::CrsMatrix<double>>&);
template double workOfDirectSolver(const Tpetra::CrsMatrix<double>&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
template Teuchos::RCP<const Tpetra::Operator<std::complex<double>>> directSolverFor(
    const Teuchos::RCP<const Tpetra::CrsMatrix<std::complex<double>>>&);
template double workOfDirectSolver(const Tpetra::CrsMatrix<std::complex<double>>&);
#endif

}  // namespace Ifpack2RSAI::cli

#endif
