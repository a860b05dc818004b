#include "solve/options.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

#include "preconditioner/parameter_values.hpp"
#include "solve/driver/text.hpp"
#include "solve/hints/keys.hpp"

namespace Ifpack2RSAI::cli {
namespace {

/// An empty value is most often an unset shell variable, and must not pass for "not given".
CLI::Option* addText(CLI::App& app, const std::string& name, std::string& target,
                     const std::string& valueName, const std::string& help) {
  const auto notEmpty = [](const std::string& value) {
    return std::string(value.empty() ? "the value is empty" : "");
  };
  return app.add_option(name, target, help)->type_name(valueName)->check(notEmpty);
}

void addShorthand(CLI::App& app, Options& options, const std::string& name, const std::string& key,
                  const std::string& valueName, const std::string& help) {
  const auto assign = [&options, key](const std::string& value) {
    options.assignments.emplace_back(key, value);
  };
  app.add_option_function<std::string>(name, assign, help)->type_name(valueName);
}

void addAssignment(Options& options, const std::string& text) {
  const auto equals = text.find('=');
  const std::string key = trimmed(text.substr(0, equals));
  if (equals == std::string::npos || key.empty()) {
    throw std::invalid_argument(
        concat("--set takes KEY=VALUE, as in --set 'rsai: epsilon=0.2', but got \"", text, "\"."));
  }
  options.assignments.emplace_back(key, trimmed(text.substr(equals + 1)));
}

void addSystemOptions(CLI::App& app, Options& options) {
  app.option_defaults()->group("The system");
  auto* matrix = addText(app, "MATRIX", options.matrixFile, "FILE",
                         "Matrix Market, Harwell-Boeing, CSV, or a dump from PETSc, hypre, MATLAB, "
                         "Octave, SciPy, NumPy, deal.II or Tpetra. FILE:NAME chooses a variable");
  addText(app, "--problem", options.problem, "NAME:N",
          "Generate laplace:N, convdiff3d:N, arrow:N, recirculation:N[:VISCOSITY], "
          "reservoir:N[:SEED] or oseen:N[:VISCOSITY] instead")
      ->excludes(matrix);
  addText(app, "--rhs", options.rhsFile, "FILE",
          "The right-hand side, or \"random\" (default: the matrix file's, or A times ones)");
  app.add_flag("--permute", options.permute, "Permute rows to clear the diagonal of zeros");
}

void addHintOptions(CLI::App& app, Options& options) {
  app.option_defaults()->group("What you know of the unknowns, for MLRSAI and MueLu");
  addShorthand(app, options, "--block-size", blockSizeKey, "N",
               "The unknowns of a node, which stand next to each other");
  addText(app, "--coordinates", options.hints.coordinatesFile, "FILE",
          "A row for each node, and a column for each dimension");
  addText(app, "--null-space", options.hints.nullSpaceFile, "FILE",
          "A row for each unknown, and a column for each near-null vector");
  addText(app, "--fields", options.hints.fieldsFile, "FILE",
          "For each unknown, which quantity it is, from 0");
  addText(app, "--gradient", options.hints.gradientFile, "FILE",
          "For edge elements: a row for each unknown, and a column for each node");
}

void addMethodOptions(CLI::App& app, Options& options) {
  app.option_defaults()->group("The method");
  addText(
      app, "--prec", options.preconditioner, "NAME",
      "auto (recommended: MLRSAI, with the solver that suits it), MLRSAI, RSAI (default), FRSAI, "
      "SPAI, PSAI, ILUT, RILUK, Jacobi, any Ifpack2 name, MueLu, KLU2, or none");
  addShorthand(app, options, "--epsilon", "epsilon", "X", "A column is done at this residual norm");
  addShorthand(app, options, "--c", "c", "N", "Dominant residual entries used in each loop");
  addShorthand(app, options, "--lmax", "lmax", "N", "Most loops for a column");
  app.add_flag("--paper", options.paper, "The method as published: no scaling, dense lines kept");
  addText(app, "--solver", options.solver, "NAME",
          "BiCGStab (default), CG, GMRES, or any Belos name");
  addShorthand(app, options, "--tolerance", "Convergence Tolerance", "X",
               "Relative residual to reach (default: 1e-8)");
  addShorthand(app, options, "--max-iterations", "Maximum Iterations", "N",
               "Iteration limit (default: 1000)");
  addText(app, "--xml", options.xmlFile, "FILE",
          "Settings from a Teuchos parameter list, in XML or YAML");
  const auto assignAll = [&options](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) addAssignment(options, text);
  };
  app.add_option_function<std::vector<std::string>>("--set", assignAll,
                                                    "Any parameter; may be repeated")
      ->type_name("'KEY=VALUE'")
      ->allow_extra_args(false);
}

void addResultOptions(CLI::App& app, Options& options) {
  app.option_defaults()->group("The result");
  app.add_flag("--json", options.json, "Print one JSON object instead of the report");
  addText(app, "--write-x", options.xFile, "FILE",
          "Write the solution as Matrix Market; - is standard output");
  addText(app, "--write-m", options.mFile, "FILE",
          "Write the approximate inverse, or the factor of FRSAI, likewise");
  addText(app, "--report", options.reportFile, "FILE.html", "Write a page with pictures");
  auto* compare = app.add_flag("--compare", options.compare,
                               "Run our methods beside ILU, Jacobi, MueLu and a direct solver");
  app.add_option(
         "--time-limit", options.timeLimit,
         "For each method of --compare; 0 is none (default: 10 times the quickest, and at least 5)")
      ->type_name("SECONDS")
      ->check([](const std::string& text) {
        const bool isGood = numberIn(Teuchos::ParameterEntry(text)).value_or(-1) >= 0;
        return std::string(isGood ? "" : "the value must be a number of seconds from 0");
      })
      ->needs(compare);
  auto* tune = addText(app, "--tune", options.tuneFile, "FILE.xml",
                       "Search for the fastest epsilon, c and lmax, and write them");
  app.add_option("--right-hand-sides", options.rightHandSides,
                 "How many solves share one set-up (default: 1)")
      ->type_name("N")
      ->check(CLI::Range(1, std::numeric_limits<int>::max()).description(""))
      ->needs(tune);
}

/// The option that is spelt most like `word`, or begins with it, if any comes close.
std::string nearestOption(const CLI::App& app, const std::string& word) {
  std::string typed = lowerCase(word.substr(std::min(word.size(), word.find_first_not_of('-'))));
  std::replace(typed.begin(), typed.end(), '_', '-');
  std::string nearest;
  std::size_t least = 2 + typed.size() / 4;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) {
      const bool isPart = std::min(typed.size(), name.size()) >= 3 &&
                          (contains(name, typed) || startsWith(typed, name));
      const std::size_t distance = std::min(editDistance(typed, name), isPart ? 1 : least);
      if (distance >= std::min(least, std::max(typed.size(), name.size()))) continue;
      least = distance;
      nearest = "--" + name;
    }
  }
  return nearest;
}

/// An unknown option comes first: its value is then taken for the matrix, with faults of its own.
std::string complaintAbout(const CLI::App& app, const CLI::ParseError& error) {
  for (const std::string& argument : app.remaining()) {
    if (!startsWith(argument, "-") || argument == "--") continue;
    const std::string word = argument.substr(0, argument.find('='));
    const std::string nearest = nearestOption(app, word);
    return concat("There is no option ", word, '.',
                  nearest.empty() ? "" : concat(" Did you mean ", nearest, '?'));
  }
  return error.what();
}

std::vector<Argument> argumentsOf(const CLI::App& app) {
  std::vector<Argument> arguments;
  std::map<const CLI::Option*, std::size_t> seen;
  for (const CLI::Option* option : app.parse_order()) {
    arguments.push_back(
        {option->nonpositional() ? option->get_name() : "",
         option->get_expected_max() == 0 ? "" : option->results().at(seen[option]++)});
  }
  return arguments;
}

}  // namespace

Options parseOptions(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Solves a sparse linear system with an approximate inverse preconditioner.",
               "rsai-solve");
  app.footer("Exit status: 0 converged, 1 did not converge, 2 bad input or usage.");
  app.set_version_flag("--version", "rsai-solve " IFPACK2RSAI_PROGRAM_VERSION);
  addSystemOptions(app, options);
  addHintOptions(app, options);
  addMethodOptions(app, options);
  addResultOptions(app, options);
  try {
    app.parse(argc, argv);
    options.program = argv[0];
    options.arguments = argumentsOf(app);
  } catch (const CLI::CallForHelp&) {
    options.reply = app.help();
  } catch (const CLI::CallForVersion& version) {
    options.reply = concat(version.what(), '\n');
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(concat(complaintAbout(app, error), " (--help lists the options)"));
  }
  return options;
}

}  // namespace Ifpack2RSAI::cli
