#pragma once

#include <stdexcept>

#include "Ifpack2_SparseApproximateInverse.hpp"
#include "preconditioner/parameters.hpp"
#include "tpetra/tpetra_inverse.hpp"

namespace Ifpack2 {

template <class MatrixType>
struct SparseApproximateInverse<MatrixType>::State {
  struct Counter {
    int calls = 0;
    double seconds = 0;
  };

  State(Ifpack2RSAI::Method chosen, const Teuchos::RCP<const row_matrix_type>& matrix)
      : method(chosen),
        name("Ifpack2::" + Ifpack2RSAI::nameOf(chosen)),
        applyTimer(Teuchos::TimeMonitor::getNewCounter(name + "::apply")),
        settings(Ifpack2RSAI::defaultSettings(chosen)),
        A(matrix) {}

  template <class Error = std::runtime_error>
  [[noreturn]] void refuse(const char* call, const std::string& cause) const {
    throw Error(name + "::" + call + ": " + cause);
  }

  const row_matrix_type& matrix(const char* call) const {
    if (A.is_null()) refuse(call, "the matrix is null. Call setMatrix() with one first.");
    return *A;
  }

  void requireComputed(const char* call) const {
    if (!isComputed) refuse(call, "compute() must be called first.");
  }

  // Collective.
  void checkMatrix(const char* call) const {
    const row_matrix_type& checked = matrix(call);
    Ifpack2RSAI::together(*checked.getComm(), [&] {
      if (!checked.isFillComplete()) {
        refuse(call, "the matrix is not fill-complete. Call fillComplete() on it first.");
      }
      const auto rows = checked.getRangeMap()->getGlobalNumElements();
      const auto columns = checked.getDomainMap()->getGlobalNumElements();
      if (rows != columns) {
        refuse(call, "the matrix is not square: it has " + std::to_string(rows) + " rows and " +
                         std::to_string(columns) + " columns.");
      }
    });
  }

  // Collective. Ranks with different settings would wait for messages that never come.
  void checkSettingsAgree() const {
    const std::string text = name + Ifpack2RSAI::describeSettings(method, settings);
    const auto hash = static_cast<long long>(std::hash<std::string>()(text) >> 1);
    std::vector<long long> extremes = {hash, -hash};
    Ifpack2RSAI::maxOverRanks(*A->getComm(), extremes);
    if (extremes[0] != -extremes[1]) {
      refuse<std::invalid_argument>("compute", "the ranks were given different parameters.");
    }
  }

  // Collective.
  void checkVectors(const multivector_type& X, const multivector_type& Y, bool transposed) const {
    const crs_matrix_type& M = *inverse->matrix();
    const auto check = [&](const char* which, const multivector_type& vectors, bool onDomainOfA) {
      const auto map = onDomainOfA ? M.getRangeMap() : M.getDomainMap();
      if (vectors.getMap()->locallySameAs(*map)) return;
      refuse<std::invalid_argument>("apply", std::string("the map of ") + which + " is not the " +
                                                 (onDomainOfA ? "domain" : "range") +
                                                 " map of the matrix A.");
    };
    Ifpack2RSAI::together(*M.getComm(), [&] {
      if (X.getNumVectors() != Y.getNumVectors()) {
        refuse<std::invalid_argument>("apply",
                                      "X and Y must have the same number of columns, but X has " +
                                          std::to_string(X.getNumVectors()) + " and Y has " +
                                          std::to_string(Y.getNumVectors()) + ".");
      }
      check("X", X, transposed);
      check("Y", Y, !transposed);
    });
  }

  Ifpack2RSAI::Method method;
  std::string name;
  Teuchos::RCP<Teuchos::Time> applyTimer;
  Ifpack2RSAI::Settings settings;
  Teuchos::RCP<const row_matrix_type> A;
  std::optional<Ifpack2RSAI::TpetraInverse<row_matrix_type, crs_matrix_type>> inverse;
  Ifpack2RSAI::Statistics statistics;
  bool isInitialized = false;
  bool isComputed = false;
  Counter initializations;
  Counter computations;
  Counter applications;
};

template <class MatrixType>
SparseApproximateInverse<MatrixType>::SparseApproximateInverse(
    Ifpack2RSAI::Method method, const Teuchos::RCP<const row_matrix_type>& A)
    : state_(std::make_unique<State>(method, A)) {}

template <class MatrixType>
SparseApproximateInverse<MatrixType>::~SparseApproximateInverse() = default;

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::setParameters(const Teuchos::ParameterList& list) {
  state_->settings = Ifpack2RSAI::withParameters(state_->method, state_->settings, list);
}

template <class MatrixType>
Teuchos::RCP<const Teuchos::ParameterList>
SparseApproximateInverse<MatrixType>::getValidParameters() const {
  return Teuchos::rcp(new Teuchos::ParameterList(Ifpack2RSAI::validParameters(state_->method)));
}

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::setMatrix(const Teuchos::RCP<const row_matrix_type>& A) {
  // As in Ifpack2's own classes, the same matrix again changes nothing.
  if (A.get() == state_->A.get()) return;
  state_->A = A;
  state_->isInitialized = state_->isComputed = false;
  state_->statistics = {};
}

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::initialize() {
  State& state = *state_;
  const Ifpack2RSAI::Phase phase(state.name + "::initialize", state.initializations.seconds);
  state.isInitialized = state.isComputed = false;
  state.statistics = {};
  state.checkMatrix("initialize");
  if (!state.inverse || !state.inverse->suits(*state.A)) state.inverse.emplace(*state.A);
  state.isInitialized = true;
  ++state.initializations.calls;
}

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::compute() {
  State& state = *state_;
  state.isComputed = false;
  state.statistics = {};
  state.checkMatrix("compute");
  state.checkSettingsAgree();
  // A second fillComplete() may have given the matrix other maps.
  if (!state.isInitialized || !state.inverse->suits(*state.A)) initialize();

  const Ifpack2RSAI::Phase phase(state.name + "::compute", state.computations.seconds);
  state.statistics = state.inverse->compute(*state.A, state.settings);
  state.isComputed = true;
  ++state.computations.calls;
}

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::apply(const multivector_type& X, multivector_type& Y,
                                                 Teuchos::ETransp mode, scalar_type alpha,
                                                 scalar_type beta) const {
  State& state = *state_;
  state.requireComputed("apply");
  // Schwarz with overlap gives each rank a matrix of its own, but vectors that span all ranks.
  const auto mapOfX = mode == Teuchos::NO_TRANS ? getDomainMap() : getRangeMap();
  const auto mapOfY = mode == Teuchos::NO_TRANS ? getRangeMap() : getDomainMap();
  if (mapOfX->getComm()->getSize() == 1 && X.getMap()->getComm()->getSize() > 1 &&
      X.getLocalLength() == mapOfX->getGlobalNumElements() &&
      Y.getLocalLength() == X.getLocalLength()) {
    return apply(*X.offsetView(mapOfX, 0), *Y.offsetViewNonConst(mapOfY, 0), mode, alpha, beta);
  }
  const Ifpack2RSAI::Phase phase(state.applyTimer, state.applications.seconds);
  state.checkVectors(X, Y, mode != Teuchos::NO_TRANS);
  state.inverse->apply(X, Y, mode, alpha, beta);
  ++state.applications.calls;
}

template <class MatrixType>
bool SparseApproximateInverse<MatrixType>::hasTransposeApply() const {
  return true;
}

template <class MatrixType>
auto SparseApproximateInverse<MatrixType>::getMatrix() const
    -> Teuchos::RCP<const row_matrix_type> {
  return state_->A;
}

template <class MatrixType>
auto SparseApproximateInverse<MatrixType>::getDomainMap() const -> Teuchos::RCP<const map_type> {
  return state_->matrix("getDomainMap").getRangeMap();
}

template <class MatrixType>
auto SparseApproximateInverse<MatrixType>::getRangeMap() const -> Teuchos::RCP<const map_type> {
  return state_->matrix("getRangeMap").getDomainMap();
}

template <class MatrixType>
auto SparseApproximateInverse<MatrixType>::getApproximateInverse() const
    -> Teuchos::RCP<const crs_matrix_type> {
  state_->requireComputed("getApproximateInverse");
  return state_->inverse->matrix();
}

template <class MatrixType>
const Ifpack2RSAI::Statistics& SparseApproximateInverse<MatrixType>::getStatistics() const {
  return state_->statistics;
}

template <class MatrixType>
bool SparseApproximateInverse<MatrixType>::isInitialized() const {
  return state_->isInitialized;
}

template <class MatrixType>
bool SparseApproximateInverse<MatrixType>::isComputed() const {
  return state_->isComputed;
}

template <class MatrixType>
int SparseApproximateInverse<MatrixType>::getNumInitialize() const {
  return state_->initializations.calls;
}

template <class MatrixType>
int SparseApproximateInverse<MatrixType>::getNumCompute() const {
  return state_->computations.calls;
}

template <class MatrixType>
int SparseApproximateInverse<MatrixType>::getNumApply() const {
  return state_->applications.calls;
}

template <class MatrixType>
double SparseApproximateInverse<MatrixType>::getInitializeTime() const {
  return state_->initializations.seconds;
}

template <class MatrixType>
double SparseApproximateInverse<MatrixType>::getComputeTime() const {
  return state_->computations.seconds;
}

template <class MatrixType>
double SparseApproximateInverse<MatrixType>::getApplyTime() const {
  return state_->applications.seconds;
}

template <class MatrixType>
std::string SparseApproximateInverse<MatrixType>::description() const {
  std::ostringstream out;
  out << std::boolalpha << '"' << state_->name << "\": {";
  if (!this->getObjectLabel().empty()) out << "Label: \"" << this->getObjectLabel() << "\", ";
  out << "Initialized: " << isInitialized() << ", Computed: " << isComputed();
  if (state_->A.is_null()) out << ", Matrix: null";
  if (isComputed()) {
    const Ifpack2RSAI::Statistics& statistics = state_->statistics;
    out << ", Global matrix dimensions: [" << statistics.n << ", " << statistics.n
        << "], spar: " << statistics.spar << ", n_c: " << statistics.n_c;
  }
  out << '}';
  return out.str();
}

template <class MatrixType>
void SparseApproximateInverse<MatrixType>::describe(Teuchos::FancyOStream& out,
                                                    Teuchos::EVerbosityLevel level) const {
  const State& state = *state_;
  if (level == Teuchos::VERB_NONE) return;
  const Teuchos::OSTab indent(out);
  if (state.A.is_null() || state.A->getComm()->getRank() == 0) {
    out << description() << '\n';
    if (level >= Teuchos::VERB_MEDIUM) {
      out << Ifpack2RSAI::describeSettings(state.method, state.settings) << '\n';
      if (isComputed()) out << state.statistics;
    }
    if (level >= Teuchos::VERB_HIGH) {
      const auto print = [&](const char* call, const typename State::Counter& counter) {
        out << call << ": " << counter.calls << " calls, " << counter.seconds << " seconds\n";
      };
      print("initialize", state.initializations);
      print("compute", state.computations);
      print("apply", state.applications);
    }
  }
  if (level == Teuchos::VERB_EXTREME && isComputed()) state.inverse->matrix()->describe(out, level);
}

}  // namespace Ifpack2
