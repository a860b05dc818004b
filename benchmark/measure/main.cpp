// rsai-measure, which rsai-bench drives: it answers each line of JSON on standard input with one on
// standard output. The first line out describes the process.

#include <Tpetra_Core.hpp>
#include <nlohmann/json.hpp>

#include <dlfcn.h>
#include <unistd.h>

#include <cstdio>
#include <iostream>
#include <stdexcept>

#include "Ifpack2RSAI_Parameters.hpp"
#include "Ifpack2_MLRSAI.hpp"
#include "io/input_error.hpp"
#include "solve/driver/text.hpp"
#include "workbench.hpp"

namespace Ifpack2RSAI::bench {
namespace {

using Json = nlohmann::json;

#ifdef IFPACK2RSAI_HAVE_HYPRE
constexpr bool hasHypre = true;
#else
constexpr bool hasHypre = false;
#endif
#ifdef IFPACK2RSAI_HAVE_MUELU
constexpr bool hasMueLu = true;
#else
constexpr bool hasMueLu = false;
#endif
#ifdef IFPACK2RSAI_HAVE_UMFPACK
constexpr bool hasUmfpack = true;
#else
constexpr bool hasUmfpack = false;
#endif

Json toJson(const Cost& cost) {
  return {{"seconds", cost.seconds},
          {"cpu_seconds", cost.cpuSeconds},
          {"bytes_before", cost.bytesBefore},
          {"peak_bytes", cost.peakBytes}};
}

Json toJson(const Loaded& loaded) {
  Json json = toJson(loaded.cost);
  json.update({{"n", loaded.n}, {"nnz", loaded.nnz}, {"norm1", loaded.norm1}});
  return json;
}

Json toJson(const Statistics::Level& level) {
  return {{"rows", level.rows},  {"nnz_a", level.nnzA}, {"nnz_m", level.nnzM},
          {"nnz_p", level.nnzP}, {"nnz_r", level.nnzR}, {"ranks", level.ranks}};
}

Json toJson(const Statistics::Structure& structure) {
  return {{"method", structure.method},
          {"symmetric", structure.symmetric},
          {"block_size", structure.blockSize},
          {"near_null_vectors", structure.nearNullVectors},
          {"constraint_rows", structure.constraintRows},
          {"given", structure.given}};
}

Json toJson(const Statistics::PerRank& count) {
  return {{"max", count.max}, {"total", count.total}};
}

Json toJson(const Collectives& calls) {
  return {{"setup_collectives", calls.setUp}, {"apply_collectives", calls.apply}};
}

Json toJson(const Built& built) {
  Json json = toJson(built.cost);
  if (built.entries) json["entries"] = *built.entries;
  if (const auto& s = built.statistics) {
    json["statistics"] = {{"n_c", s->n_c},
                          {"columns_at_limit", s->columnsAtLimit},
                          {"import_rounds", s->importRounds},
                          {"plans_built", s->plansBuilt},
                          {"max_bytes_fetched", s->bytesFetched.max},
                          {"max_bytes_held", s->bytesHeld.max},
                          {"max_work", s->work.max},
                          {"loops", s->loops},
                          {"residual_histogram", s->residualHistogram},
                          {"budget_spent", s->budget.spent},
                          {"total_work", s->work.total},
                          {"imbalance", s->imbalance},
                          {"product_work", toJson(s->productWork)},
                          {"setup_work", toJson(s->setUpWork)},
                          {"cycle_work", toJson(s->cycle.work)},
                          {"cycle_messages", toJson(s->cycle.messages)},
                          {"cycle_values", toJson(s->cycle.values)},
                          {"structure", toJson(s->structure)}};
    json["phases"] = {{"read", s->seconds.read},         {"scale", s->seconds.scale},
                      {"import", s->seconds.import},     {"columns", s->seconds.columns},
                      {"assemble", s->seconds.assemble}, {"trial", s->seconds.trial},
                      {"coarsen", s->seconds.coarsen}};
    for (const Statistics::Level& level : s->levels) {
      json["statistics"]["levels"].push_back(toJson(level));
    }
    if (!s->levels.empty()) json["statistics"]["fallbacks"] = s->fallbacks;
  }
  return json;
}

Json toJson(const Solved& solved) {
  Json json = toJson(solved.cost);
  json.update({{"converged", solved.result.converged()},
               {"iterations", solved.result.iterations},
               {"restarts", solved.result.restarts},
               {"relative_residual", solved.result.relativeResidual}});
  return json;
}

Teuchos::ParameterList overlaid(Teuchos::ParameterList list, const Json& values) {
  for (const auto& item : values.items()) {
    if (item.value().is_number_integer()) {
      list.set(item.key(), item.value().get<int>());
    } else if (item.value().is_number()) {
      list.set(item.key(), item.value().get<double>());
    } else {
      list.set(item.key(), item.value().get<std::string>());
    }
  }
  return list;
}

/// Paths come as arrays of bytes, since they need not be UTF-8. An absent one is empty.
std::string pathIn(const Json& request, const char* key = "path") {
  const auto bytes = request.value(key, std::vector<unsigned char>());
  return {bytes.begin(), bytes.end()};
}

/// With its direct last resort, MLRSAI would not be the method that is being compared.
void forbidLastResort(Teuchos::ParameterList& parameters) {
  constexpr const char* key = "mlrsai: direct";
  const Ifpack2::MLRSAI<Tpetra::RowMatrix<double>> method(Teuchos::null);
  if (method.getValidParameters()->isParameter(key)) parameters.set(key, "off");
}

cli::PreconditionerSettings settingsIn(const Workbench& bench, const Json& request) {
  const auto name = request.at("name").get<std::string>();
  const auto method = methodNamed(name);
  Teuchos::ParameterList base;
  if (method && request.value("paper", false)) base = paperParameters(*method);
  if (name == "MLRSAI") forbidLastResort(base);
  if (request.value("hints", false)) base.setParameters(bench.hints());
  return {name, overlaid(base, request.at("parameters"))};
}

Built setUp(Workbench& bench, const Json& request) {
  const cli::PreconditionerSettings settings = settingsIn(bench, request);
  if (settings.name == "ParaSails") {
    const Json& values = request.at("parameters");
    return bench.setUpParaSails({values.at("threshold"), values.at("levels"), values.at("filter")});
  }
  if (settings.name == "BoomerAMG") {
    return bench.setUpBoomerAmg(
        {blockSizeIn(settings.parameters), request.value("solver", "") == "CG"});
  }
  if (settings.name == "AMS") return bench.setUpAms();
  if (settings.name == "FSAI") return bench.setUpFsai();
  if (settings.name == "MueLu") return bench.setUpMueLu(request.value("hints", false));
  if (settings.name == "UMFPACK") return bench.setUpUmfpack();
  if (!request.contains("changes")) return bench.setUp(settings);
  return bench.setUpAgain(settings, overlaid({}, request.at("changes")), pathIn(request, "earlier"),
                          request.value("later", false));
}

Solved solve(const Workbench& bench, const Json& request) {
  cli::SolverSettings settings;
  settings.name = request.value("solver", settings.name);
  settings.maxIterations = request.value("max_iterations", settings.maxIterations);
  return settings.name == "direct" ? bench.solveDirectly() : bench.solve(settings);
}

Companions companionsIn(const Json& request) {
  return {request.value("block_size", 1), pathIn(request, "b"),      pathIn(request, "xyz"),
          pathIn(request, "null"),        pathIn(request, "fields"), pathIn(request, "gradient"),
          pathIn(request, "modes")};
}

Json perform(Workbench& bench, const Json& request) {
  const auto task = request.at("task").get<std::string>();
  if (task == "generate") return toJson(bench.load(Source::problem, request.at("problem")));
  if (task == "read") return toJson(bench.load(Source::file, pathIn(request)));
  if (task == "read with Tpetra") return toJson(bench.load(Source::fileByTpetra, pathIn(request)));
  if (task == "permute") return {{"rows_permuted", bench.permute()}};
  if (task == "set up") return toJson(setUp(bench, request));
  if (task == "count collectives") {
    return toJson(bench.countCollectives(settingsIn(bench, request)));
  }
  if (task == "solve") return toJson(solve(bench, request));
  if (task == "asymmetry") return {{"asymmetry", bench.asymmetry()}};
  if (task == "apply") return toJson(bench.apply(request.at("count"), request.at("plain")));
  if (task == "attach") {
    bench.attach(companionsIn(request));
  } else if (task == "symmetrize") {
    bench.symmetrize();
  } else if (task == "write A") {
    bench.writeA(pathIn(request));
  } else if (task == "write M") {
    bench.writeM(pathIn(request));
  } else {
    throw std::invalid_argument("unknown task \"" + task + '"');
  }
  return Json::object();
}

/// Any other exception may be one rank's alone, so it ends the process.
Json answer(Workbench& bench, const std::string& line) {
  try {
    return perform(bench, Json::parse(line));
  } catch (const io::InputError& error) {
    return {{"error", error.what()}};
  } catch (const std::invalid_argument& error) {
    return {{"error", cli::causeIn(error.what())}};
  }
}

void serve(std::FILE* replies) {
  const auto comm = Tpetra::getDefaultComm();
  const bool isRoot = comm->getRank() == 0;
  const auto reply = [&](const Json& json) {
    if (!isRoot) return;
    std::fprintf(replies, "%s\n", json.dump(-1, ' ', true, Json::error_handler_t::replace).c_str());
    std::fflush(replies);
  };
  const auto nextRequest = [&] {
    std::string line;
    if (isRoot) std::getline(std::cin, line);
    return cli::firstOfAnyRank(*comm, line);
  };

  Workbench bench(comm);
  reply({{"ranks", comm->getSize()},
         {"threads", Workbench::threads()},
         {"hypre", hasHypre},
         {"MueLu", hasMueLu},
         {"UMFPACK", hasUmfpack},
         {"OpenBLAS", dlsym(RTLD_DEFAULT, "openblas_get_config") != nullptr},
         {"idle_bytes", Meter(*comm).cost().bytesBefore}});
  for (std::string line = nextRequest(); !line.empty(); line = nextRequest()) {
    reply(answer(bench, line));
  }
}

}  // namespace
}  // namespace Ifpack2RSAI::bench

int main(int argc, char** argv) {
  // What libraries print must not mix with the replies.
  std::FILE* replies = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  try {
    Tpetra::initialize(&argc, &argv);
    Ifpack2RSAI::bench::serve(replies);
    Tpetra::finalize();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "rsai-measure: %s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}
