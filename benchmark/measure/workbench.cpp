#include "workbench.hpp"

#include <Ifpack2_ILUT.hpp>
#include <Ifpack2_RILUK.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_RowMatrixTransposer.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "Ifpack2RSAI_Factory.hpp"
#include "direct_solver.hpp"
#include "host_operator.hpp"
#include "io/system_io.hpp"
#include "muelu.hpp"
#include "preconditioner/stored_entries.hpp"
#include "solve/driver/preconditioner_setup.hpp"
#include "solve/driver/solve_driver.hpp"
#include "solve/matrix_tools.hpp"
#include "support/collective_counter.hpp"
#include "tpetra_file_reader.hpp"

namespace Ifpack2RSAI::bench {
namespace {

using cli::GlobalIndex;
using Matrix = Tpetra::CrsMatrix<double>;
using RowMatrix = Tpetra::RowMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;

cli::SystemSummary summaryOf(const Matrix& A) {
  cli::SystemSummary summary;
  cli::measure(A, summary);
  return summary;
}

Teuchos::RCP<Matrix> matrixFrom(Source source, const std::string& name, const io::Comm& comm) {
  if (source == Source::problem) return io::generateProblem<double>(name, comm);
  if (source == Source::fileByTpetra) return readWithTpetra(name, comm);
  io::MatrixFile file(name, comm);
  if (file.isComplex()) throw io::InputError(name, "the benchmarks take real matrices only");
  return file.read<double>().A;
}

/// The entries of L + U with one diagonal, however the factors store theirs.
std::int64_t factorEntries(const Matrix& L, const Matrix& U) {
  auto entries = static_cast<std::int64_t>(L.getGlobalNumRows());
  for (const Matrix* factor : {&L, &U}) {
    cli::forEachRow(*factor, [&](GlobalIndex row, const auto& columns, const auto&) {
      for (const GlobalIndex column : columns) entries += column != row;
    });
  }
  return entries;
}

/// Additive Schwarz does not give out its factors.
std::optional<std::int64_t> entriesOf(const cli::Setup<double>& setup) {
  if (setup.statistics) return storedEntries(*setup.statistics);
  if (const auto* ilut = dynamic_cast<const Ifpack2::ILUT<RowMatrix>*>(setup.M.get())) {
    return factorEntries(*ilut->getL(), *ilut->getU());
  }
  if (const auto* riluk = dynamic_cast<const Ifpack2::RILUK<RowMatrix>*>(setup.M.get())) {
    return factorEntries(riluk->getL(), riluk->getU());
  }
  return std::nullopt;
}

Teuchos::RCP<PreconditionerBase<RowMatrix>> oneOfOurs(const cli::PreconditionerSettings& settings,
                                                      const Teuchos::RCP<const Matrix>& A) {
  auto M = Teuchos::rcp_dynamic_cast<PreconditionerBase<RowMatrix>>(createIfOurs(settings.name, A));
  if (M.is_null()) throw std::invalid_argument(settings.name + " is not one of our methods");
  M->setParameters(settings.parameters);
  return M;
}

Teuchos::RCP<const Matrix> transposeOf(const Teuchos::RCP<const Matrix>& A) {
  return Tpetra::RowMatrixTransposer<double>(A).createTranspose();
}

[[maybe_unused]] Rows rowsOf(const Matrix& A) {
  Rows rows;
  cli::forEachRow(A, [&](GlobalIndex, const auto& columns, const auto& values) {
    rows.lengths.push_back(columns.size());
    rows.columns.insert(rows.columns.end(), columns.begin(), columns.end());
    rows.values.insert(rows.values.end(), values.begin(), values.end());
  });
  const auto count = static_cast<std::int64_t>(rows.lengths.size());
  Teuchos::scan(*A.getComm(), Teuchos::REDUCE_SUM, 1, &count, &rows.first);
  rows.first -= count;
  return rows;
}

#ifdef IFPACK2RSAI_HAVE_HYPRE
using MapPointer = Teuchos::RCP<const Tpetra::Map<>>;

Teuchos::RCP<const Matrix> matrixOf(const Rows& rows, const MapPointer& rowMap,
                                    const MapPointer& vectorMap) {
  auto A = Teuchos::rcp(new Matrix(rowMap, Teuchos::arrayViewFromVector(rows.lengths)));
  const std::vector<GlobalIndex> columns(rows.columns.begin(), rows.columns.end());
  GlobalIndex row = rows.first;
  std::size_t start = 0;
  for (const std::size_t length : rows.lengths) {
    A->insertGlobalValues(row++, static_cast<Matrix::local_ordinal_type>(length),
                          rows.values.data() + start, columns.data() + start);
    start += length;
  }
  A->fillComplete(vectorMap, vectorMap);
  return A;
}

/// On several ranks, the set-up that is measured is not the one that gives M: see parasails.hpp.
Teuchos::RCP<const Matrix> leftInverseByParaSails(const Matrix& A,
                                                  const ParaSailsSettings& settings, Cost& cost) {
  const MapPointer map = A.getRowMap();
  const io::Comm comm = A.getComm();
  if (comm->getSize() == 1) return matrixOf(paraSailsInverse(rowsOf(A), settings, cost), map, map);

  cost = paraSailsCost(rowsOf(A), settings, *comm);
  const bool isRoot = comm->getRank() == 0;
  const auto n = A.getGlobalNumRows();
  const MapPointer rootMap(new Tpetra::Map<>(n, isRoot ? n : 0, 0, comm));
  Teuchos::RCP<Matrix> gathered;
  A.importAndFillComplete(gathered, Tpetra::Import<>(map, rootMap), map, map);
  const Rows whole = rowsOf(*gathered);
  Rows M;
  std::string failure;
  try {
    Cost unmeasured;
    if (isRoot) M = paraSailsInverse(whole, settings, unmeasured);
  } catch (const std::invalid_argument& error) {
    failure = error.what();
  }
  failure = cli::firstOfAnyRank(*comm, failure);
  if (!failure.empty()) throw std::invalid_argument(failure);
  return matrixOf(M, rootMap, map);
}
#endif

}  // namespace

struct Workbench::State : Application {
  io::Comm comm;
  cli::Setup<double> setup;

  const Teuchos::RCP<const Matrix>& matrix() const {
    if (A.is_null()) throw std::invalid_argument("no matrix has been loaded");
    return A;
  }

  const Matrix& inverse() const {
    if (setup.approximateInverse.is_null()) throw std::invalid_argument("there is no matrix M");
    return *setup.approximateInverse;
  }

  Teuchos::RCP<Vectors> timesOnes() const {
    Vectors ones(matrix()->getDomainMap(), 1, false);
    ones.putScalar(1);
    auto product = Teuchos::rcp(new Vectors(A->getRangeMap(), 1));
    A->apply(ones, *product);
    return product;
  }

  Teuchos::RCP<const Vectors> rhs() const { return b.is_null() ? timesOnes().getConst() : b; }

  const Tpetra::Operator<double>& preconditioner() const {
    if (setup.M.is_null()) throw std::invalid_argument("nothing has been set up");
    return *setup.M;
  }

  Built keep(const HostPreconditioner& M) {
    setup.M = Teuchos::rcp(new HostOperator(A->getRowMap(), M.apply));
    return {M.cost, M.entries, std::nullopt};
  }

  void replace(const Application& application) {
    setup = {};
    Application::operator=(application);
  }
};

Workbench::Workbench(const io::Comm& comm) : state_(new State{{}, comm, {}}) {}

Workbench::~Workbench() = default;

int Workbench::threads() { return Matrix::execution_space().concurrency(); }

Loaded Workbench::load(Source source, const std::string& name) {
  state_->replace({});
  const Meter meter(*state_->comm);
  state_->A = matrixFrom(source, name, state_->comm);
  const Cost cost = meter.cost();
  const cli::SystemSummary summary = summaryOf(*state_->A);
  return {cost, summary.n, summary.nnz, summary.norm1};
}

std::int64_t Workbench::permute() {
  const cli::SystemSummary summary = summaryOf(*state_->matrix());
  if (summary.zeroDiagonals == 0) return 0;
  state_->setup = {};
  const auto sourceRow = cli::matchRows(cli::preferencesOf(*state_->A), *state_->comm).sourceRow;
  auto b = state_->timesOnes();
  cli::permuteRows(sourceRow, state_->A, b);
  std::int64_t moved = 0;
  for (std::int64_t row = 0; row < summary.n; ++row) moved += sourceRow[row] != row;
  return moved;
}

void Workbench::symmetrize() {
  const Matrix& A = *state_->matrix();
  const auto sum =
      A.add(0.5, *transposeOf(state_->A), 0.5, A.getDomainMap(), A.getRangeMap(), Teuchos::null);
  state_->replace({Teuchos::rcp_dynamic_cast<Matrix>(sum, true), {}, {}});
}

void Workbench::attach(const Companions& companions) {
  state_->replace(applicationOf(state_->matrix(), companions));
}

const Teuchos::ParameterList& Workbench::hints() const { return state_->hints; }

Built Workbench::setUp(const cli::PreconditionerSettings& settings) {
  cli::Setup<double>& setup = state_->setup;
  setup = {};
  const Meter meter(*state_->comm);
  setup = cli::setUpPreconditioner<double>(state_->matrix(), settings);
  Cost cost = meter.cost();
  if (!setup.failure.empty()) throw std::invalid_argument(setup.failure);
  cost.seconds = setup.seconds;
  return {cost, entriesOf(setup), setup.statistics};
}

Built Workbench::setUpParaSails([[maybe_unused]] const ParaSailsSettings& settings) {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_HYPRE
  Cost cost;
  const auto M =
      transposeOf(leftInverseByParaSails(*transposeOf(state_->matrix()), settings, cost));
  state_->setup.M = M;
  state_->setup.approximateInverse = M;
  return {cost, summaryOf(*M).nnz, std::nullopt};
#else
  throw std::invalid_argument("ParaSails needs a build with hypre");
#endif
}

Built Workbench::setUpBoomerAmg([[maybe_unused]] const BoomerAmgSettings& settings) {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_HYPRE
  return state_->keep(boomerAmgFor(rowsOf(*state_->matrix()), settings, *state_->comm));
#else
  throw std::invalid_argument("BoomerAMG needs a build with hypre");
#endif
}

Built Workbench::setUpAms() {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_HYPRE
  Teuchos::ParameterList& data = state_->hints.sublist("user data");
  if (!data.isParameter("D0") || !data.isParameter("Coordinates"))
    throw std::invalid_argument("AMS needs a gradient and coordinates");
  const Vectors& places = *data.get<Teuchos::RCP<Vectors>>("Coordinates");
  EdgeMesh mesh{
      rowsOf(*data.get<Teuchos::RCP<Matrix>>("D0")), places.getMap()->getMinGlobalIndex(), {}};
  for (std::size_t axis = 0; axis < places.getNumVectors(); ++axis) {
    const auto values = places.getData(axis);
    mesh.coordinates.emplace_back(values.begin(), values.end());
  }
  return state_->keep(amsFor(rowsOf(*state_->matrix()), mesh, *state_->comm));
#else
  throw std::invalid_argument("AMS needs a build with hypre");
#endif
}

Built Workbench::setUpFsai() {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_HYPRE
  return state_->keep(fsaiFor(rowsOf(*state_->matrix()), *state_->comm));
#else
  throw std::invalid_argument("FSAI needs a build with hypre");
#endif
}

Built Workbench::setUpUmfpack() {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_UMFPACK
  return state_->keep(umfpackFor(rowsOf(*transposeOf(state_->matrix())), *state_->comm));
#else
  throw std::invalid_argument("the direct solver needs a build with UMFPACK");
#endif
}

Built Workbench::setUpMueLu([[maybe_unused]] bool takesHints) {
  state_->setup = {};
#ifdef IFPACK2RSAI_HAVE_MUELU
  const auto settings = takesHints ? hintsForMueLu(*state_) : Teuchos::ParameterList();
  const Meter meter(*state_->comm);
  state_->setup.M = mueLuFor(state_->matrix(), settings);
  return {meter.cost(), std::nullopt, std::nullopt};
#else
  throw std::invalid_argument("MueLu needs a Trilinos that has it");
#endif
}

Built Workbench::setUpAgain(const cli::PreconditionerSettings& settings,
                            const Teuchos::ParameterList& changes, const std::string& earlierFile,
                            bool isLater) {
  state_->setup = {};
  const auto& A = state_->matrix();
  const auto M = oneOfOurs(settings, A);
  if (!earlierFile.empty()) M->setMatrix(matrixFrom(Source::file, earlierFile, state_->comm));
  M->compute();
  M->setParameters(changes);
  if (isLater) M->compute();
  if (!earlierFile.empty()) M->setMatrix(A);
  const Meter meter(*state_->comm);
  M->compute();
  const Cost cost = meter.cost();
  state_->setup.M = M;
  return {cost, storedEntries(M->getStatistics()), M->getStatistics()};
}

Collectives Workbench::countCollectives(const cli::PreconditionerSettings& settings) {
  state_->setup = {};
  const auto M = oneOfOurs(settings, state_->matrix());
  const int ofSetUp = testing::collectivesIn([&] { M->compute(); });
  const auto x = state_->timesOnes();
  Vectors y(M->getRangeMap(), 1);
  M->apply(*x, y);  // The first makes the work vectors.
  return {ofSetUp, testing::collectivesIn([&] { M->apply(*x, y); })};
}

Solved Workbench::solve(const cli::SolverSettings& settings) const {
  const auto b = state_->rhs();
  Vectors x(state_->A->getDomainMap(), 1);
  const Meter meter(*state_->comm);
  const auto result = cli::solveSystem<double>(*state_->A, state_->setup.M, *b, x, settings);
  return {meter.cost(), result};
}

Solved Workbench::solveDirectly() const {
  const auto b = state_->rhs();
  Vectors x(state_->A->getDomainMap(), 1);
  const Meter meter(*state_->comm);
  state_->preconditioner().apply(*b, x);
  Solved solved{meter.cost(), {}};
  Vectors residual(*b, Teuchos::Copy);
  state_->A->apply(x, residual, Teuchos::NO_TRANS, -1, 1);
  const double norm = residual.getVector(0)->norm2();
  solved.result.relativeResidual = norm == 0 ? 0 : norm / b->getVector(0)->norm2();
  const bool isSmall = solved.result.relativeResidual <= cli::SolverSettings().tolerance;
  solved.result.ending = isSmall ? cli::Ending::converged : cli::Ending::stagnation;
  return solved;
}

double Workbench::asymmetry() const {
  const Tpetra::Operator<double>& M = state_->preconditioner();
  Vectors vectors(M.getDomainMap(), 2);
  Vectors products(M.getRangeMap(), 2);
  vectors.randomize();
  M.apply(vectors, products);
  const auto x = vectors.getVector(0);
  const auto y = vectors.getVector(1);
  const auto Mx = products.getVector(0);
  const auto My = products.getVector(1);
  return std::abs(x->dot(*My) - Mx->dot(*y)) /
         std::max(x->norm2() * My->norm2(), Mx->norm2() * y->norm2());
}

Cost Workbench::apply(int count, bool asPlainMatrix) const {
  auto M = state_->setup.M;
  if (asPlainMatrix || M.is_null()) {
    const Matrix& inverse = state_->inverse();  // It throws where there is none.
    M = cli::relabelled(inverse, inverse.getRowMap(), [](GlobalIndex column) { return column; });
  }
  const auto x = state_->timesOnes();
  Vectors y(M->getRangeMap(), 1);
  M->apply(*x, y);  // The first product allocates Tpetra's buffers.
  const Meter meter(*state_->comm);
  for (int product = 0; product < count; ++product) M->apply(*x, y);
  return meter.cost();
}

void Workbench::writeA(const std::string& path) const { io::writeMatrix(path, *state_->matrix()); }

void Workbench::writeM(const std::string& path) const { io::writeMatrix(path, state_->inverse()); }

}  // namespace Ifpack2RSAI::bench
