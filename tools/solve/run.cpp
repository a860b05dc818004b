#include "solve/run.hpp"

#include <stdexcept>
#include <utility>

#include "io/system_io.hpp"
#include "solve/comparison.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/out_of_memory.hpp"
#include "solve/driver/text.hpp"
#include "solve/earlier_outputs.hpp"
#include "solve/linear_system.hpp"
#include "solve/output_paths.hpp"
#include "solve/report/command.hpp"
#include "solve/report/diagnosis.hpp"
#include "solve/report/reports.hpp"
#include "solve/report/verdict.hpp"
#include "solve/settings/fitting.hpp"
#include "solve/settings/our_names.hpp"
#include "solve/trials.hpp"
#include "solve/tune.hpp"

namespace Ifpack2RSAI::cli {
namespace {

const char* const defaultProblem = "convdiff3d:32";

/// Some failures of a set-up are no verdict on the method, and their x = 0 must not reach a file.
void requireASolve(const Trial& trial) {
  const std::string& name = trial.settings.preconditioner.name;
  if (trial.isOutOfMemory)
    throw OutOfMemory(concat("The set-up of ", name, " failed: ", trial.setupFailure));
  if (isFactoredName(name) && !trial.setupFailure.empty())
    throw std::invalid_argument(trial.setupFailure);
}

class Run {
 public:
  Run(Options options, const io::Comm& comm)
      : options_(std::move(options)),
        comm_(comm),
        isRoot_(comm->getRank() == 0),
        progress_(isRoot_ && errorsGoToTerminal()),
        notes_(isRoot_, progress_) {
    int watch = static_cast<int>(errorsGoToTerminal() || !options_.reportFile.empty());
    Teuchos::broadcast(*comm_, 0, 1, &watch);
    watchIterations_ = watch != 0;
  }

  Outcome execute() {
    // All that can be refused is refused before the matrix is read.
    checkOutputs();
    const Plan wishes = resolveSettings(options_, parameterFile(), notes_.pending());
    load(wishes.hints);
    const Plan plan = fittedTo(results_.system, wishes, notes_.pending());
    results_.launcher = launcherOf(options_.program, comm_->getSize());
    results_.arguments = options_.arguments;
    const bool insists = plan.isPreconditionerNamed || !options_.xFile.empty() ||
                         !options_.mFile.empty() || !options_.tuneFile.empty();
    results_.insistsOnMethod = insists;

    Trials trials(*system_, notes_, watchIterations_);
    Plan tunedPlan = plan;
    if (!options_.tuneFile.empty()) {
      tunedPlan.chosen = tuned(plan);
      tunedPlan.otherSolvers = {};
    }
    Comparison comparison(tunedPlan, options_.timeLimit, *system_, trials, notes_);
    results_.trial = options_.compare
                         ? comparison.runChosen(insists)
                         : trials.solve(trials.setUp(tunedPlan.chosen, tunedPlan.otherSolvers));
    // With nothing that rests on one method, a comparison asks only whether any will do.
    const bool wasCutShort =
        results_.trial.wasSkipped() || results_.trial.solve.ending == Ending::timeLimit;
    const bool anyMethodWillDo =
        options_.compare && !insists && (options_.reportFile.empty() || wasCutShort);
    if (!anyMethodWillDo) requireASolve(results_.trial);
    remarkOn(results_.trial);
    writeSolution();
    if (options_.compare) results_.comparison = comparison.finish();
    const bool succeeded =
        anyMethodWillDo ? !recommend(results_).empty() : results_.trial.solve.converged();
    if (!succeeded) requireASolve(results_.trial);

    notes_.show();
    results_.notes = notes_.shown();
    if (!options_.reportFile.empty()) {
      io::writeTextFile(options_.reportFile, isRoot_ ? htmlReport(results_) : "", comm_);
    }
    return {succeeded, options_.json ? jsonReport(results_) : textReport(results_),
            isRoot_ && writesToStandardOutput(options_)};
  }

 private:
  void refuseIfAny(const std::string& ownObjection) const {
    const std::string objection = firstOfAnyRank(*comm_, ownObjection);
    if (!objection.empty()) throw std::invalid_argument(objection);
  }

  void checkOutputs() {
    refuseIfAny(isRoot_ ? clashAmongPaths(options_) : "");
    for (const std::string& path : outputPaths(options_)) io::checkWritable(path, comm_);
    for (const std::string& text : notesOnFormats(options_)) note(text);
  }

  Teuchos::ParameterList parameterFile() const {
    if (options_.xmlFile.empty()) return {};
    return io::readParameterFile(options_.xmlFile, comm_);
  }

  void load(const HintSources& hints) {
    const bool isMatrixMissing = options_.matrixFile.empty() && options_.problem.empty();
    if (isMatrixMissing) {
      options_.problem = defaultProblem;
      note(concat("No matrix was given, so this is the generated problem ", defaultProblem, '.'));
    }
    system_ = loadSystem(options_, hints, comm_, progress_, notes_.pending());
    results_.system = system_->summary();
    if (isMatrixMissing)
      refuseIfAny(isRoot_ ? foreignFileAmongOutputs(options_, results_.system) : "");
    results_.patternOfA = system_->patternOfA();
    for (const std::string& finding : emptyLineFindings(results_.system)) note(finding);
  }

  void remarkOn(const Trial& trial) {
    const std::string& name = trial.settings.preconditioner.name;
    if (!results_.system.hints.areEmpty() && !options_.compare && !isMultilevelName(name) &&
        name != mueLuName) {
      note(concat(name, " gains nothing from a block size, coordinates, a null space or fields; ",
                  "--prec MLRSAI does, and so --prec auto."));
    }
    if (trial.statistics) {
      for (const std::string& suspicion : trial.statistics->suspectKeys) note(suspicion);
    }
    for (const std::string& doubt : doubtsAbout(results_.system, trial)) note(doubt);
  }

  Settings tuned(const Plan& plan) {
    notes_.show();
    // Watching would add to the times that are being compared.
    const auto timeOneSolve = [this](const Settings& settings) {
      Trial trial = system_->solve(system_->setUp(settings), false);
      trial.solve.seconds /= static_cast<double>(results_.system.rightHandSides);
      return trial;
    };
    const Tuning tuning = tune(plan.chosen, results_.system, options_.rightHandSides, timeOneSolve,
                               plan.tunedUnderCG);
    results_.tuning = tuning.trials;
    results_.tunedForSolves = options_.rightHandSides;
    const Trial& winner = tuning.trials[tuning.winner];
    if (!winner.solve.converged()) {
      note(concat("No setting that was tried converged, so ", options_.tuneFile,
                  " was not written."));
      return winner.settings;
    }
    io::writeParameterFile(options_.tuneFile, asParameterFile(winner.settings), comm_);
    if (results_.system.rowsPermuted > 0) {
      note(concat("The settings in ", options_.tuneFile, " are for the permuted matrix."));
    }
    return winner.settings;
  }

  /// Comes before any other solve, which would replace x and M.
  void writeSolution() {
    progress_.begin("Writing");
    if (!options_.xFile.empty()) system_->writeX(options_.xFile);
    if (!options_.reportFile.empty() && !results_.trial.wasSkipped())
      results_.patternOfM = system_->patternOfM();
    if (options_.mFile.empty()) return;
    const auto& statistics = results_.trial.statistics;
    if (!statistics) {
      note(concat("The set-up failed, so ", options_.mFile, " was not written."));
      return;
    }
    system_->writeM(options_.mFile);
    if (statistics->structure.symmetric && results_.system.rowsPermuted > 0) {
      note(concat(options_.mFile, " is the factor for the permuted matrix."));
    }
    if (statistics->splitLines > 0) {
      note(concat(options_.mFile, " inverts only the regular part of A, without ",
                  counted(statistics->splitLines, "dense line"),
                  ". --set 'dense lines=guard' gives one matrix for the whole."));
    }
  }

  void note(const std::string& text) { notes_.add(text); }

  Options options_;
  io::Comm comm_;
  bool isRoot_;
  bool watchIterations_ = false;
  ProgressLine progress_;
  NoteBoard notes_;
  Results results_;
  std::unique_ptr<LinearSystem> system_;
};

}  // namespace

Outcome run(Options options, const io::Comm& comm) {
  return Run(std::move(options), comm).execute();
}

}  // namespace Ifpack2RSAI::cli
