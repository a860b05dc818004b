#include "solve/driver/preconditioner_setup.hpp"

#include <Ifpack2_Factory.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <complex>
#include <iostream>
#include <sstream>
#include <stdexcept>

#include "Ifpack2RSAI_Factory.hpp"
#include "Ifpack2_FRSAI.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/out_of_memory.hpp"
#include "solve/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

/// Holds back std::cerr while it lives: ILUT prints a line for each zero pivot.
class HeldBackErrors {
 public:
  HeldBackErrors() : original_(std::cerr.rdbuf(text_.rdbuf())) {}
  HeldBackErrors(const HeldBackErrors&) = delete;
  HeldBackErrors& operator=(const HeldBackErrors&) = delete;
  ~HeldBackErrors() { std::cerr.rdbuf(original_); }

  std::string firstLine() const {
    const std::string text = trimmed(text_.str());
    return text.substr(0, text.find('\n'));
  }

 private:
  std::ostringstream text_;
  std::streambuf* original_;
};

/// Runs a step that may throw on some ranks only, and returns its failure on all. Memory can run
/// out between any two collective calls, which only a step that `failsTogether` survives.
std::string failureOf(const Teuchos::Comm<int>& comm, bool failsTogether,
                      const std::function<void()>& step) {
  std::string misuse;
  std::string failure;
  try {
    step();
  } catch (const std::bad_alloc&) {
    if (comm.getSize() > 1) throw;
    failure = "out of memory";
  } catch (const std::invalid_argument& error) {
    misuse = causeIn(error.what());
  } catch (const Teuchos::Exceptions::InvalidParameter& error) {
    misuse = causeIn(error.what());
  } catch (const std::logic_error& error) {
    failure = causeOf(error);
  } catch (const std::runtime_error& error) {
    failure = causeOf(error);
  }
  if (tellsOfNoMemory(failure) && !failsTogether && comm.getSize() > 1) throw std::bad_alloc();
  misuse = firstOfAnyRank(comm, misuse);
  if (!misuse.empty()) throw std::invalid_argument(misuse);
  return firstOfAnyRank(comm, failure);
}

/// Whether it sees only its own rank's block of A.
bool isLocal(const std::string& name) {
  const std::string upper = upperCase(name);
  return upper == "ILUT" || upper == "RILUK" || upper == "DENSE" || upper == "LAPACK" ||
         upper == "AMESOS2" || startsWith(upper, "FAST_");
}

PreconditionerSettings underSchwarzIfNeeded(const PreconditionerSettings& settings, int ranks) {
  if (!isLocal(settings.name)) return settings;
  PreconditionerSettings schwarz{"SCHWARZ", {}};
  Teuchos::ParameterList inner;
  for (const auto& item : settings.parameters) {
    auto& list = startsWith(item.first, "schwarz:") ? schwarz.parameters : inner;
    list.setEntry(item.first, item.second);
  }
  if (ranks == 1 && schwarz.parameters.numParams() == 0) return settings;
  schwarz.parameters.set("inner preconditioner name", settings.name);
  schwarz.parameters.set("inner preconditioner parameters", inner);
  return schwarz;
}

template <class Scalar>
auto create(const Teuchos::RCP<const Tpetra::RowMatrix<Scalar>>& A,
            const PreconditionerSettings& settings) {
  Teuchos::RCP<Ifpack2::Preconditioner<Scalar>> preconditioner;
  try {
    // Jacobi is what Ifpack2's relaxation does unless it is told otherwise.
    const bool isJacobi = upperCase(settings.name) == "JACOBI";
    // Trilinos may have a method of the same name as one of ours.
    preconditioner = createIfOurs(settings.name, A);
    if (preconditioner.is_null())
      preconditioner = Ifpack2::Factory::create(isJacobi ? "RELAXATION" : settings.name, A);
  } catch (const std::exception&) {
    throw std::invalid_argument(concat(
        "Ifpack2 has no preconditioner \"", settings.name, "\". Its names include MLRSAI, ",
        "RSAI, FRSAI, SPAI, PSAI, ILUT, RILUK, JACOBI, RELAXATION, CHEBYSHEV and SCHWARZ. \"auto\" "
        "is MLRSAI with the solver that suits it. For no preconditioner, give \"none\"."));
  }
  try {
    // Ifpack2's relaxation writes its defaults into the list, though that is const.
    preconditioner->setParameters(Teuchos::ParameterList(settings.parameters));
  } catch (const std::exception& error) {
    throw std::invalid_argument(causeIn(error.what()));
  }
  return preconditioner;
}

bool isNone(const PreconditionerSettings& settings) { return upperCase(settings.name) == "NONE"; }

}  // namespace

void checkPreconditioner(const PreconditionerSettings& settings) {
  if (isNone(settings)) return;
  // Not every preconditioner accepts a null matrix, so they get a 1 by 1 one.
  const auto self = Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF));
  const auto A = Teuchos::rcp(new Tpetra::CrsMatrix<double>(
      Teuchos::rcp(new Tpetra::Map<>(1, 0, self)), static_cast<std::size_t>(1)));
  const Tpetra::Map<>::global_ordinal_type index = 0;
  const double one = 1;
  A->insertGlobalValues(index, 1, &one, &index);
  A->fillComplete();
  create<double>(A, settings);
}

template <class Scalar>
Setup<Scalar> setUpPreconditioner(const Teuchos::RCP<const Tpetra::CrsMatrix<Scalar>>& A,
                                  const PreconditionerSettings& settings) {
  Setup<Scalar> setup;
  if (isNone(settings)) return setup;
  const Teuchos::Comm<int>& comm = *A->getComm();
  const auto preconditioner = create<Scalar>(A, underSchwarzIfNeeded(settings, comm.getSize()));

  using Matrix = Tpetra::RowMatrix<Scalar>;
  const auto* ours = dynamic_cast<const PreconditionerBase<Matrix>*>(preconditioner.get());

  const HeldBackErrors printed;
  const SlowestRankTimer timer(comm);
  setup.failure = failureOf(comm, ours != nullptr, [&] { preconditioner->initialize(); });
  if (setup.failure.empty()) {
    setup.failure = failureOf(comm, ours != nullptr, [&] { preconditioner->compute(); });
  }
  setup.seconds = timer.seconds();
  setup.warning = firstOfAnyRank(comm, printed.firstLine());
  setup.isOutOfMemory = tellsOfNoMemory(setup.failure);
  if (!setup.failure.empty()) return setup;

  setup.M = preconditioner;
  if (ours != nullptr) setup.statistics = ours->getStatistics();
  if (const auto* inverse = dynamic_cast<const ApproximateInverse<Matrix>*>(preconditioner.get())) {
    setup.approximateInverse = inverse->getApproximateInverse();
  }
  if (const auto* factored = dynamic_cast<const Ifpack2::FRSAI<Matrix>*>(preconditioner.get())) {
    setup.factor = factored->getFactor();
  }
  return setup;
}

template Setup<double> setUpPreconditioner(const Teuchos::RCP<const Tpetra::CrsMatrix<double>>&,
                                           const PreconditionerSettings&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
template Setup<std::complex<double>> setUpPreconditioner(
    const Teuchos::RCP<const Tpetra::CrsMatrix<std::complex<double>>>&,
    const PreconditionerSettings&);
#endif

}  // namespace Ifpack2RSAI::cli
