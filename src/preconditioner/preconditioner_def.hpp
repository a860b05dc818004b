#pragma once

#include <Tpetra_Details_Behavior.hpp>

#include <optional>
#include <stdexcept>

#include "inverse/costs.hpp"
#include "preconditioner/checks.hpp"
#include "preconditioner/engine.hpp"
#include "sparse/phase.hpp"
#include "tpetra/tpetra_maps.hpp"
#include "tpetra/work_vectors.hpp"

namespace Ifpack2RSAI {

template <class MatrixType>
struct PreconditionerBase<MatrixType>::State {
  struct Counter {
    int calls = 0;
    double seconds = 0;
  };

  /// What depends on the maps of A.
  struct OnMaps {
    TpetraMaps<row_matrix_type> maps;
    AnyViews<multivector_type> views;
  };

  State(std::unique_ptr<PreconditionerEngine<MatrixType>> chosen, Parameters defaults,
        const Teuchos::RCP<const row_matrix_type>& matrix)
      : engine(std::move(chosen)),
        parameters(std::move(defaults)),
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

  // Collective. Ranks with different settings would wait for messages that never come.
  MapComparison compareMapsAndSettings(const Team& team) const {
    MapComparison comparison =
        TpetraMaps<row_matrix_type>::compare(*A, onMaps ? &onMaps->maps : nullptr);
    const std::size_t hash = std::hash<std::string>()(name + describeSettings(parameters));
    Unanimity settings(static_cast<double>(hash % (std::uint64_t{1} << 52)));
    Unanimity kept(engine->stamp());
    team.reduce(kept.in(settings.in(comparison.totals())));
    // A set-up that failed may have got further on some ranks than on others.
    if (!kept.holds()) comparison.differsFromBefore = 1;
    if (!settings.holds()) {
      refuse<std::invalid_argument>("compute", "the ranks were given different parameters.");
    }
    return comparison;
  }

  // Collective.
  Statistics setUp(const Team& team) {
    checkMatrix("compute");
    const MapComparison comparison = compareMapsAndSettings(team);
    // A second fillComplete() may have given the matrix other maps.
    if (comparison.differsFromBefore > 0) {
      forget();
      if (!TpetraMaps<row_matrix_type>::areOneToOne(*A)) {
        refuse("compute",
               "the domain and range maps of the matrix must be one-to-one, but one is locally "
               "replicated or overlaps. To give each rank its own copy, put the matrix on a "
               "communicator of that rank alone.");
      }
      onMaps.emplace(OnMaps{{*A, comparison}, {}});
    }
    const TpetraMaps<row_matrix_type>& maps = onMaps->maps;
    return engine->compute([&] { return maps.read(*A, comparison); }, maps.range(), maps.domain(),
                           parameters);
  }

  std::vector<std::string> suspectKeys() const {
    std::vector<std::string> texts;
    for (const auto& [given, meant] : parameters.suspectKeys) {
      texts.push_back(
          ("\"" + given).append("\" is ignored. Did you mean \"").append(meant).append("\"?"));
    }
    return texts;
  }

  void forget() {
    engine->forget();
    onMaps.reset();
  }

  void apply(const multivector_type& X, multivector_type& Y, Teuchos::ETransp mode,
             scalar_type alpha, scalar_type beta) {
    const bool transposed = mode != Teuchos::NO_TRANS;
    const TpetraMaps<row_matrix_type>& maps = onMaps->maps;
    const auto& mapOfX = transposed ? maps.domain() : maps.range();
    const auto& mapOfY = transposed ? maps.range() : maps.domain();
    const std::string fault = faultOfVectors(X, *mapOfX, Y, *mapOfY, transposed);
    const auto check = [&] {
      if (!fault.empty()) refuse<std::invalid_argument>("apply", fault);
    };
    if (Tpetra::Details::Behavior::debug()) {
      maps.team().together(check);
    } else if (!fault.empty() && othersMayMissFault(X, Y, *mapOfX)) {
      // They would wait for this rank for ever. So it takes part, and gives them NaN.
      multivector_type from(mapOfX, X.getNumVectors()), to(mapOfY, X.getNumVectors());
      from.putScalar(Teuchos::ScalarTraits<scalar_type>::nan());
      engine->apply(from, to, mode, alpha, beta);
    }
    check();
    onMaps->views.apply(X, mapOfX, Y, mapOfY, [&](const auto& from, auto& to) {
      engine->apply(from, to, mode, alpha, beta);
    });
  }

  std::unique_ptr<PreconditionerEngine<MatrixType>> engine;
  Parameters parameters;
  std::string name;
  Teuchos::RCP<Teuchos::Time> applyTimer;
  Teuchos::RCP<const row_matrix_type> A;
  std::optional<OnMaps> onMaps;
  Statistics statistics;
  bool isInitialized = false;
  bool isComputed = false;
  Counter initializations;
  Counter computations;
  Counter applications;
};

template <class MatrixType>
PreconditionerBase<MatrixType>::PreconditionerBase(
    std::unique_ptr<PreconditionerEngine<MatrixType>> engine, const Parameters& defaults,
    const Teuchos::RCP<const row_matrix_type>& A)
    : state_(std::make_unique<State>(std::move(engine), defaults, A)) {}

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
  if (A.is_null()) state_->forget();
  state_->isInitialized = state_->isComputed = false;
  state_->statistics = {};
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::initialize() {
  State& state = *state_;
  const Phase phase(state.name + "::initialize", state.initializations.seconds);
  state.isInitialized = state.isComputed = false;
  state.statistics = {};
  Team(*state.matrix("initialize").getComm()).together([&] { state.checkMatrix("initialize"); });
  state.isInitialized = true;
  ++state.initializations.calls;
}

template <class MatrixType>
void PreconditionerBase<MatrixType>::compute() {
  State& state = *state_;
  state.isComputed = false;
  state.statistics = {};
  const Team team(*state.matrix("compute").getComm());
  if (!state.isInitialized) initialize();

  const Phase phase(state.name + "::compute", state.computations.seconds);
  state.statistics = setUpTogether(team, [&] { return state.setUp(team); });
  state.statistics.suspectKeys = state.suspectKeys();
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
const PreconditionerEngine<MatrixType>& PreconditionerBase<MatrixType>::computedEngine(
    const char* call) const {
  state_->requireComputed(call);
  return *state_->engine;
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
  if (level == Teuchos::VERB_EXTREME && isComputed()) state.engine->describeEntries(out);
}

}  // namespace Ifpack2RSAI
