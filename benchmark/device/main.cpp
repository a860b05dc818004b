#include <Tpetra_Core.hpp>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <stdexcept>

#include "measurement.hpp"
#include "report.hpp"
#include "system.hpp"

namespace Ifpack2RSAI::device_bench {
namespace {

constexpr const char* usage = R"(usage: rsai-device-bench SYSTEM... [options]

Times set-up, solve and refresh on Tpetra's default node, and counts the copies between host and
device. A SYSTEM is laplace:N, recirculation:N, reservoir:N, or the PREFIX of files from
tools/testbed/generate.py.

  --methods A,B        Of rsai, frsai and mlrsai (mlrsai)
  --solver NAME        cg or bicgstab (cg where A and M are definite)
  --set 'KEY=VALUE'    A parameter, with its prefix. May be repeated
  --repeats N          Each time is the best of this many (3)
  --max-iterations N   Of each solve (1000)
  --no-refresh         Leaves out the refreshes
  --json               Prints one JSON object instead of a table
)";

struct Request {
  std::vector<std::string> systems;
  std::vector<std::string> methods = {"mlrsai"};
  Settings settings;
  bool wantsJson = false;
  bool wantsHelp = false;
};

int countIn(const std::string& option, const std::string& text) {
  char* end = nullptr;
  const long count = std::strtol(text.c_str(), &end, 10);
  if (*end == '\0' && count >= 1 && count <= 1000000) return static_cast<int>(count);
  throw std::invalid_argument(option + " takes a whole number from 1 to 1000000");
}

std::vector<std::string> methodsIn(const std::string& text) {
  std::vector<std::string> methods;
  std::istringstream names(text + ',');
  for (std::string name; std::getline(names, name, ',');) {
    if (name != "rsai" && name != "frsai" && name != "mlrsai") {
      throw std::invalid_argument("--methods takes rsai, frsai and mlrsai, not \"" + name + '"');
    }
    methods.push_back(name);
  }
  return methods;
}

Request requestOf(const std::vector<std::string>& words) {
  Request request;
  Settings& settings = request.settings;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    const auto value = [&] {
      if (++k == words.size()) throw std::invalid_argument(word + " needs a value");
      return words[k];
    };
    if (word == "--methods") {
      request.methods = methodsIn(value());
    } else if (word == "--solver") {
      settings.solver = value();
      if (settings.solver != "cg" && settings.solver != "bicgstab") {
        throw std::invalid_argument("--solver takes cg or bicgstab");
      }
    } else if (word == "--set") {
      const std::string setting = value();
      const std::size_t equals = setting.find('=');
      if (equals == std::string::npos) throw std::invalid_argument("--set takes 'KEY=VALUE'");
      settings.parameters.set(setting.substr(0, equals), setting.substr(equals + 1));
    } else if (word == "--repeats") {
      settings.repeats = countIn(word, value());
    } else if (word == "--max-iterations") {
      settings.maxIterations = countIn(word, value());
    } else if (word == "--no-refresh") {
      settings.measuresRefresh = false;
    } else if (word == "--json") {
      request.wantsJson = true;
    } else if (word == "--help" || word == "-h") {
      request.wantsHelp = true;
    } else if (word.rfind('-', 0) != 0) {
      request.systems.push_back(word);
    } else if (word.rfind("--kokkos-", 0) != 0) {
      throw std::invalid_argument("there is no option " + word + "; see --help");
    }
  }
  if (request.systems.empty() && !request.wantsHelp) {
    throw std::invalid_argument("name a system, such as laplace:32; see --help");
  }
  for (const std::string& method : request.methods) checkParameters(method, settings.parameters);
  return request;
}

int run(const Request& request, const Comm& comm) {
  const bool prints = comm->getRank() == 0;
  if (request.wantsHelp) {
    if (prints) std::cout << usage;
    return 0;
  }
  std::vector<Measurement> results;
  for (const std::string& name : request.systems) {
    const System system = loadSystem(name, comm);
    for (const std::string& method : request.methods) {
      if (prints) std::cerr << method << " on " << system.name << '\n';
      results.push_back(measure(system, method, request.settings));
    }
  }
  const Machine machine{Matrix::execution_space::name(), comm->getSize(),
                        static_cast<int>(Kokkos::DefaultHostExecutionSpace().concurrency())};
  if (prints) std::cout << (request.wantsJson ? jsonReport : markdownReport)(machine, results);
  const auto hasSucceeded = [](const Measurement& result) { return result.hasSucceeded(); };
  return std::all_of(results.begin(), results.end(), hasSucceeded) ? 0 : 1;
}

}  // namespace
}  // namespace Ifpack2RSAI::device_bench

int main(int argc, char** argv) {
  namespace bench = Ifpack2RSAI::device_bench;
  // Kokkos is not shown the arguments if they ask for help, which it would answer with its own.
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (std::count(words.begin(), words.end(), "--help") > 0) argc = 1;
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  const bench::Comm comm = Tpetra::getDefaultComm();
  try {
    return bench::run(bench::requestOf(words), comm);
  } catch (const std::exception& error) {
    if (comm->getRank() == 0) std::cerr << "rsai-device-bench: " << error.what() << '\n';
    return 2;
  }
}
