#pragma once

#include <Tpetra_Details_Behavior.hpp>

#include <optional>
#include <stdexcept>

#include "Ifpack2RSAI_PreconditionerBase.hpp"
#include "preconditioner/checks.hpp"
#include "preconditioner/set_up.hpp"
#include "tpetra/linked.hpp"

namespace Ifpack2RSAI {

template <class MatrixType>
struct PreconditionerBase<MatrixType>::State {
  struct Counter {
    int calls = 0;
    double seconds = 0;
  };

  using Crs = crs_matrix_type;

  /// All that holds the maps of A, and so its communicator.
  struct OnMaps {
    MapPointer<Crs> range, domain;
    Teuchos::RCP<const OperatorOf<Crs>> preconditioner;
    Teuchos::RCP<const Crs> matrix;
    Teuchos::RCP<const typename Crs::import_type> import;
    AnyViews<multivector_type> views;
  };

  /// What the last compute() left, and for which matrix and settings.
  struct Last {
    Kept<Crs> kept;
    Layout layout;
    std::string settings;
  };

  State(Parameters defaults, const Teuchos::RCP<const row_matrix_type>& matrix)
      : parameters(std::move(defaults)),
        name("Ifpack2::" + nameOf(parameters)),
        applyTimer(Teuchos::TimeMonitor::getNewCounter(name + "::apply")),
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

  void checkMatrix(const char* call) const {
    if (const std::string fault = faultOfMatrix(*A); !fault.empty()) refuse(call, fault);
  }

  // Collective. It changes nothing that the ranks could come to disagree on, should one fail.
  std::pair<Computed<Crs>, Layout> setUp(const Comm& comm) {
    together(comm, [&] { checkMatrix("compute"); });
    const Maps<Crs> maps(*A);
    const auto hash = static_cast<std::int64_t>(
        std::hash<std::string>()(name + describeSettings(parameters)) / 2);
    std::int64_t highest = hash, minusLowest = -hash,
                 hasMoved = maps.layout() == last.layout ? 0 : 1;
    maxInPlace(comm, highest, minusLowest, hasMoved);
    // Ranks with different settings would wait for messages that never come.
    if (highest != -minusLowest) {
      refuse<Shared<std::invalid_argument>>("compute",
                                            "the ranks were given different parameters.");
    }
    if (hasMoved > 0 && !maps.areOneToOne()) {
      refuse<Shared<std::runtime_error>>(
          "compute",
          "the domain and range maps of the matrix must be one-to-one, but one is locally "
          "replicated or overlaps. To give each rank its own copy, put the matrix on a "
          "communicator of that rank alone.");
    }
    const Kept<Crs> nothing;
    const Problem<Crs> problem{*A, maps, parameters, hasMoved > 0 ? nothing : last.kept,
                               onMaps.import};
    Computed<Crs> result = parameters.isMultilevel() ? setUpMultilevel(problem)
                           : parameters.form == Form::factored
                               ? setUpFactored(problem)
                               : setUpInverse(problem, parameters.inverse);
    if (const auto& links = result.links; links.size() > 0)
      result.preconditioner = Teuchos::rcp(new Linked<Crs>(result.preconditioner, links));
    result.statistics = withCosts(result.statistics, result.costs, comm);
    return {std::move(result), maps.layout()};
  }

  void compute() {
    // The old preconditioner goes first, to make room, and so does all that is not wanted of it.
    onMaps = {{}, {}, {}, {}, onMaps.import, {}};
    if (!wantsWhatWasKept(parameters, last.settings)) last.kept = {};
    std::pair<Computed<Crs>, Layout> made;
    const Teuchos::RCP<const Comm> comm = A->getComm();
    communicating(*comm, [&] { made = setUp(*comm); });
    const auto& [result, layout] = made;
    const auto& M = result.preconditioner;
    const auto import =
        result.matrix.is_null() ? Teuchos::null : result.matrix->getGraph()->getImporter();
    onMaps = {M->getDomainMap(), M->getRangeMap(), M, result.matrix, import, {}};
    last = {result.kept, layout, shapingSettings(parameters)};
    statistics = result.statistics;
    statistics.suspectKeys = suspectKeys();
  }

  std::vector<std::string> suspectKeys() const {
    std::vector<std::string> texts;
    for (const auto& [given, meant] : parameters.suspectKeys) {
      texts.push_back(
          ("\"" + given).append("\" is ignored. Did you mean \"").append(meant).append("\"?"));
    }
    return texts;
  }

  void apply(const multivector_type& X, multivector_type& Y, Teuchos::ETransp mode,
             scalar_type alpha, scalar_type beta) {
    const bool transposed = mode != Teuchos::NO_TRANS;
    const auto& mapOfX = transposed ? onMaps.domain : onMaps.range;
    const auto& mapOfY = transposed ? onMaps.range : onMaps.domain;
    const std::string fault = faultOfVectors(X, *mapOfX, Y, *mapOfY, transposed);
    const auto check = [&] {
      if (!fault.empty()) refuse<std::invalid_argument>("apply", fault);
    };
    if (Tpetra::Details::Behavior::debug()) {
      together(*mapOfX->getComm(), check);
    } else if (!fault.empty() && othersMayMissFault(X, Y, *mapOfX)) {
      // They would wait for this rank for ever. So it takes part, and gives them NaN.
      multivector_type from(mapOfX, X.getNumVectors()), to(mapOfY, X.getNumVectors());
      from.putScalar(Teuchos::ScalarTraits<scalar_type>::nan());
      onMaps.preconditioner->apply(from, to, mode, alpha, beta);
    }
    check();
    onMaps.views.apply(X, mapOfX, Y, mapOfY, [&](const auto& from, auto& to) {
      onMaps.preconditioner->apply(from, to, mode, alpha, beta);
    });
  }

  Parameters parameters;
  std::string name;
  Teuchos::RCP<Teuchos::Time> applyTimer;
  Teuchos::RCP<const row_matrix_type> A;
  OnMaps onMaps;
  Last last;
  Statistics statistics;
  bool isInitialized = false;
  bool isComputed = false;
  Counter initializations;
  Counter computations;
  Counter applications;
};

template <class MatrixType>
PreconditionerBase<MatrixType>::PreconditionerBase(const Parameters& defaults,
                                                   const Teuchos::RCP<const row_matrix_type>& A)
    : state_(std::make_unique<State>(defaults, A)) {}

template <class MatrixType>
PreconditionerBase<MatrixType>::~PreconditionerBase() = default;

template <class MatrixType>
void PreconditionerBase<MatrixType>::setParameters(const Teuchos::ParameterList& list) {
  state_->parameters = withList(state_->parameters, list);
}

template <class MatrixType>
Teuchos::RCP<const Teuchos::ParameterList> PreconditionerBase<MatrixType>::getValidParameters()
    const {
  return Teuchos::rcp(new Teuchos::ParameterList(validParametersOf(state_->parameters)));
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::setMatrix(const Teuchos::RCP<const row_matrix_type>& A) {
  // As in Ifpack2's own classes, the same matrix again changes nothing.
  if (A.get() == state_->A.get()) return;
  state_->A = A;
  // The Import serves again only for the very same map. Else nothing of the old matrix stays.
  auto import = std::exchange(state_->onMaps, {}).import;
  if (A.is_null()) {
    state_->last = {};
  } else if (!import.is_null() && A->isFillComplete() &&
             import->getSourceMap().get() == A->getRangeMap().get()) {
    state_->onMaps.import = import;
  }
  state_->isInitialized = state_->isComputed = false;
  state_->statistics = {};
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::initialize() {
  State& state = *state_;
  const Phase phase(state.name + "::initialize", state.initializations.seconds);
  state.isInitialized = state.isComputed = false;
  state.statistics = {};
  together(*state.matrix("initialize").getComm(), [&] { state.checkMatrix("initialize"); });
  state.isInitialized = true;
  ++state.initializations.calls;
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::compute() {
  State& state = *state_;
  state.isComputed = false;
  state.statistics = {};
  state.matrix("compute");
  if (!state.isInitialized) initialize();

  const Phase phase(state.name + "::compute", state.computations.seconds);
  state.compute();
  state.isComputed = true;
  ++state.computations.calls;
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::apply(const multivector_type& X, multivector_type& Y,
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
  const Phase phase(state.applyTimer, state.applications.seconds);
  state.apply(X, Y, mode, alpha, beta);
  ++state.applications.calls;
}

template <class MatrixType>
bool PreconditionerBase<MatrixType>::hasTransposeApply() const {
  return true;
}

template <class MatrixType>
auto PreconditionerBase<MatrixType>::getMatrix() const -> Teuchos::RCP<const row_matrix_type> {
  return state_->A;
}

template <class MatrixType>
auto PreconditionerBase<MatrixType>::getDomainMap() const -> Teuchos::RCP<const map_type> {
  return state_->matrix("getDomainMap").getRangeMap();
}

template <class MatrixType>
auto PreconditionerBase<MatrixType>::getRangeMap() const -> Teuchos::RCP<const map_type> {
  return state_->matrix("getRangeMap").getDomainMap();
}

template <class MatrixType>
auto PreconditionerBase<MatrixType>::computedMatrix(const char* call) const
    -> Teuchos::RCP<const crs_matrix_type> {
  state_->requireComputed(call);
  return state_->onMaps.matrix;
}

template <class MatrixType>
const Statistics& PreconditionerBase<MatrixType>::getStatistics() const {
  return state_->statistics;
}

template <class MatrixType>
bool PreconditionerBase<MatrixType>::isInitialized() const {
  return state_->isInitialized;
}

template <class MatrixType>
bool PreconditionerBase<MatrixType>::isComputed() const {
  return state_->isComputed;
}

template <class MatrixType>
int PreconditionerBase<MatrixType>::getNumInitialize() const {
  return state_->initializations.calls;
}

template <class MatrixType>
int PreconditionerBase<MatrixType>::getNumCompute() const {
  return state_->computations.calls;
}

template <class MatrixType>
int PreconditionerBase<MatrixType>::getNumApply() const {
  return state_->applications.calls;
}

template <class MatrixType>
double PreconditionerBase<MatrixType>::getInitializeTime() const {
  return state_->initializations.seconds;
}

template <class MatrixType>
double PreconditionerBase<MatrixType>::getComputeTime() const {
  return state_->computations.seconds;
}

template <class MatrixType>
double PreconditionerBase<MatrixType>::getApplyTime() const {
  return state_->applications.seconds;
}

template <class MatrixType>
std::string PreconditionerBase<MatrixType>::description() const {
  std::ostringstream out;
  out << std::boolalpha << '"' << state_->name << "\": {";
  if (!this->getObjectLabel().empty()) out << "Label: \"" << this->getObjectLabel() << "\", ";
  out << "Initialized: " << isInitialized() << ", Computed: " << isComputed();
  if (state_->A.is_null()) out << ", Matrix: null";
  if (isComputed()) {
    const Statistics& statistics = state_->statistics;
    out << ", Global matrix dimensions: [" << statistics.n << ", " << statistics.n
        << "], spar: " << statistics.spar << ", n_c: " << statistics.n_c;
    if (!statistics.levels.empty()) out << ", Levels: " << statistics.levels.size();
  }
  out << '}';
  return out.str();
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::describe(Teuchos::FancyOStream& out,
                                              Teuchos::EVerbosityLevel level) const {
  const State& state = *state_;
  if (level == Teuchos::VERB_NONE) return;
  const Teuchos::OSTab indent(out);
  if (state.A.is_null() || state.A->getComm()->getRank() == 0) {
    out << description() << '\n';
    for (const std::string& text : state.suspectKeys()) out << "Warning: " << text << '\n';
    if (level >= Teuchos::VERB_MEDIUM) {
      out << describeSettings(state.parameters) << '\n';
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
  if (level == Teuchos::VERB_EXTREME && isComputed())
    state.onMaps.preconditioner->describe(out, level);
}

}  // namespace Ifpack2RSAI
