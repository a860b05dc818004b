#include "solve/settings/settings.hpp"

#include <map>
#include <set>
#include <stdexcept>

#include "Ifpack2RSAI_Parameters.hpp"
#include "solve/driver/text.hpp"
#include "solve/settings/block_size.hpp"
#include "solve/settings/key_routing.hpp"
#include "solve/settings/our_names.hpp"

namespace Ifpack2RSAI::cli {
namespace {

using Teuchos::ParameterList;

const char* const toleranceKey = "Convergence Tolerance";
const char* const iterationsKey = "Maximum Iterations";

std::string firstGiven(const std::string& first, const std::string& second) {
  return first.empty() ? second : first;
}

/// The user's wishes from both sources, those of the file first.
FileSettings gather(const Options& options, const ParameterList& file, Notes& notes) {
  FileSettings wishes = interpretSettingsFile(file, notes);
  std::map<std::string, std::string> given;
  for (const auto& [key, value] : options.assignments) {
    const auto [earlier, isNew] = given.emplace(lowerCase(key), value);
    if (!isNew && earlier->second != value) {
      notes.push_back(
          concat('"', key, "\" is given twice: ", value, " wins over ", earlier->second, '.'));
      earlier->second = value;
    }
    if (lowerCase(key) == "prec type") {
      wishes.preconditioner = value;
    } else if (lowerCase(key) == "solver type") {
      wishes.solver = value;
    } else {
      wishes.others.push_back({key, Teuchos::ParameterEntry(value), false});
    }
  }
  wishes.preconditioner = firstGiven(options.preconditioner, wishes.preconditioner);
  wishes.solver = firstGiven(options.solver, wishes.solver);
  return wishes;
}

/// As the reports spell it. A name of ours is always ours here, so it needs no qualifier.
std::string spellingOf(const std::string& preconditioner) {
  const std::string qualifier = "IFPACK2RSAI::";
  std::string name = upperCase(trimmed(preconditioner));
  if (startsWith(name, qualifier) && isOurs(name.substr(qualifier.size())))
    name.erase(0, qualifier.size());
  return name == "NONE" ? "none" : name == upperCase(mueLuName) ? mueLuName : name;
}

/// The driver sets these for each run, so they move out of the list.
void takeStoppingRule(SolverSettings& solver, Notes& notes) {
  ParameterList& list = solver.parameters;
  solver.tolerance = list.get(toleranceKey, solver.tolerance);
  solver.maxIterations = list.get(iterationsKey, solver.maxIterations);
  list.remove(toleranceKey);
  list.remove(iterationsKey);
  if (solver.tolerance <= 0 || solver.tolerance >= 1) {
    throw std::invalid_argument(
        concat("The tolerance must lie between 0 and 1, but is ", solver.tolerance, '.'));
  }
  if (solver.maxIterations < 0) {
    throw std::invalid_argument(
        concat("The iteration limit must be 0 or more, but is ", solver.maxIterations, '.'));
  }
  for (const char* key :
       {"Implicit Residual Scaling", "Explicit Residual Scaling", "Residual Scaling"}) {
    if (list.remove(key, false)) {
      notes.push_back(concat('"', key, "\" is not used: residuals are always relative to ||b||."));
    }
  }
}

SolverSettings solverFor(const PreconditionerSettings& preconditioner, const FileSettings& wishes,
                         std::set<std::string>& usedKeys, Notes& notes) {
  SolverSettings solver;
  solver.name = wishes.solver;
  const auto side = effectiveValue(preconditioner.name, preconditioner.parameters, "side");
  solver.preconditionOnLeft = side && lowerCase(trimmed(textOf(*side))) == "left";
  if (solver.preconditionOnLeft && upperCase(solver.name) == "BICGSTAB") {
    solver.name = "GMRES";
    notes.push_back(concat("Using GMRES with ", preconditioner.name,
                           ": Belos' BiCGStab does not take a left preconditioner."));
  }

  ParameterList known = validSolverParameters(solver.name);
  known.setEntry(toleranceKey, Teuchos::ParameterEntry(solver.tolerance));
  known.setEntry(iterationsKey, Teuchos::ParameterEntry(solver.maxIterations));
  for (const Setting& setting : wishes.forSolver) {
    if (spellingIn(known, setting.key)) {
      setAsKnown(solver.parameters, setting, known);
    } else {
      notes.push_back(unusedNote(setting.key, solver.name));
    }
  }
  for (const Setting& setting : wishes.others) {
    if (!spellingIn(known, setting.key)) continue;
    usedKeys.insert(setting.key);
    setAsKnown(solver.parameters, setting, known);
  }
  takeStoppingRule(solver, notes);
  return solver;
}

/// Where the defaults would spoil a comparison: ILUT's fill of 1 is too weak to be fair, and
/// PSAI's columns can fill up and take hours.
Settings asRival(Settings rival) {
  auto& method = rival.preconditioner;
  const auto setIfAbsent = [&](const std::string& key, auto value) {
    if (givenValue(method.name, method.parameters, key)) return;
    method.parameters.set(key, value);
    rival.addedOptions += concat(" --set '", key, '=', value, '\'');
  };
  if (method.name == "ILUT") setIfAbsent("fact: ilut level-of-fill", 2.0);
  if (method.name == "PSAI") setIfAbsent("psai: max column entries", 200);
  return rival;
}

/// Makes the settings of each method from the same wishes, and keeps track of which were used.
class Resolver {
 public:
  Resolver(FileSettings wishes, bool paper) : wishes_(std::move(wishes)), paper_(paper) {}

  Settings settingsOf(const std::string& name, const std::string& solver, Notes& notes) {
    if (!isInstalled(name)) {
      throw std::invalid_argument(concat("This Trilinos has no ", name, '.'));
    }
    wishes_.solver = solver;
    Settings settings{{name, parametersFor(name, wishes_.others, paper_, usedKeys_, notes)}, {}};
    if (!isPeer(name)) checkPreconditioner(settings.preconditioner);
    settings.solver = solverFor(settings.preconditioner, wishes_, usedKeys_, notes);
    settings.solver.needsScaledResidual = !paper_;
    checkSolver(settings.solver);
    return settings;
  }

  /// The user did not ask for this run, so wishes that do not suit it are no fault and get no note.
  std::optional<Settings> under(const std::string& solver, const std::string& name) {
    Resolver attempt = *this;
    Notes unsaid;
    try {
      Settings settings = attempt.settingsOf(name, solver, unsaid);
      usedKeys_ = attempt.usedKeys_;
      return settings;
    } catch (const std::invalid_argument&) {
      return {};
    }
  }

  std::vector<Setting> unused() const {
    std::vector<Setting> settings;
    for (const Setting& setting : wishes_.others) {
      if (usedKeys_.count(setting.key) == 0) settings.push_back(setting);
    }
    return settings;
  }

 private:
  FileSettings wishes_;
  bool paper_;
  std::set<std::string> usedKeys_;
};

std::vector<std::string> rivalsOf(const std::string& chosen) {
  std::vector<std::string> names;
  for (const char* name :
       {"RSAI", "SPAI", "PSAI", "ILUT", "RILUK", multilevelName, "JACOBI", mueLuName, directName}) {
    if (name != chosen && isInstalled(name)) names.emplace_back(name);
  }
  return names;
}

/// Tuning may change the preconditioner only where nothing that was asked for depends on it.
std::vector<std::string> namesToTuneUnderCG(const Options& options, const Plan& plan) {
  if (plan.isPreconditionerNamed || options.paper || options.compare || !options.mFile.empty()) {
    const std::string& name = plan.chosen.preconditioner.name;
    if (methodNamed(name)) return {};
    return {name};
  }
  return {factoredName, multilevelName};
}

void checkOptionsApply(const Options& options, const std::string& preconditioner, Notes& notes) {
  if (!options.mFile.empty() && (!isOurs(preconditioner) || isMultilevelName(preconditioner))) {
    throw std::invalid_argument(
        concat("--write-m needs RSAI, SPAI or PSAI, or FRSAI, not ", preconditioner,
               isMultilevelName(preconditioner) ? ", which is a cycle over levels, not one matrix."
                                                : "."));
  }
  if (!options.tuneFile.empty() && !isOurs(preconditioner)) {
    throw std::invalid_argument(
        concat("--tune needs RSAI, SPAI or PSAI, or FRSAI or MLRSAI, not ", preconditioner, '.'));
  }
  const bool heedsPaper = methodNamed(preconditioner) || isMultilevelName(preconditioner) ||
                          preconditioner == "SCHWARZ";
  if (options.paper && !options.compare && !heedsPaper) {
    notes.push_back(
        concat("--paper changes nothing for ", preconditioner, " but the test of convergence."));
  }
}

}  // namespace

Plan resolveSettings(const Options& options, const ParameterList& file, Notes& notes) {
  FileSettings wishes = gather(options, file, notes);
  const bool isAuto = lowerCase(trimmed(wishes.preconditioner)) == "auto";
  const std::string name =
      isAuto ? multilevelName : spellingOf(firstGiven(wishes.preconditioner, "RSAI"));
  const SettingsAndBlockSize separated = separateBlockSize(wishes.others, takesHints(name));
  wishes.others = separated.others;
  Resolver resolver(wishes, options.paper);

  Plan plan;
  plan.isPreconditionerNamed = !wishes.preconditioner.empty();
  plan.hints = options.hints;
  plan.hints.blockSize = separated.blockSize;
  plan.chosen = resolver.settingsOf(name, firstGiven(wishes.solver, SolverSettings().name), notes);
  const std::string& solver = plan.chosen.solver.name;  // Rivals follow a change to GMRES.
  if (isAuto && wishes.solver.empty()) {
    if (const auto cg = resolver.under("CG", name)) plan.otherSolvers.cg = cg->solver;
    if (const auto gmres = resolver.under("GMRES", name)) plan.otherSolvers.gmres = gmres->solver;
  }
  std::vector<std::string> names = {name};
  if (options.compare) {
    for (const std::string& rival : rivalsOf(name)) {
      plan.rivals.push_back(asRival(resolver.settingsOf(rival, solver, notes)));
      names.push_back(rival);
    }
    if (const auto plain = resolver.under("CG", "none")) plan.cg = plain->solver;
    if (const auto factored = resolver.under("CG", factoredName);
        factored && name != factoredName) {
      plan.rivalsUnderCG.push_back(*factored);
    }
  }
  checkOptionsApply(options, name, notes);
  for (const Setting& setting : resolver.unused()) {
    notes.push_back(unusedNote(setting.key, joined(names, ", ") + " or " + solver));
    if (isOurs(name)) plan.chosen.unclaimed.setEntry(setting.key, setting.value);
  }
  if (!options.tuneFile.empty() && wishes.solver.empty()) {
    for (const std::string& start : namesToTuneUnderCG(options, plan)) {
      if (const auto settings = resolver.under("CG", start)) plan.tunedUnderCG.push_back(*settings);
    }
  }
  return plan;
}

ParameterList asParameterFile(const Settings& settings) {
  ParameterList belos = settings.solver.parameters;
  belos.set(toleranceKey, settings.solver.tolerance);
  belos.set(iterationsKey, settings.solver.maxIterations);
  return settingsFileOf(settings.preconditioner.name, settings.preconditioner.parameters,
                        settings.solver.name, belos);
}

}  // namespace Ifpack2RSAI::cli
