#include <Tpetra_Core.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <new>
#include <stdexcept>

#include "cli/driver/text.hpp"
#include "cli/run.hpp"
#include "io/input_error.hpp"

namespace Ifpack2RSAI::cli {
namespace {

enum ExitStatus { converged = 0, notConverged = 1, badInput = 2 };

void printError(const std::string& message) { std::cerr << "rsai-solve: " + message + '\n'; }

/// Keeps standard output for the report. What libraries print there goes to standard error.
class ReservedOutput {
 public:
  ReservedOutput() : descriptor_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)) {
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }

  bool print(const std::string& text) const {
    std::FILE* file = fdopen(descriptor_, "w");
    if (file != nullptr && std::fputs(text.c_str(), file) >= 0 && std::fflush(file) == 0) {
      return true;
    }
    printError(concat("cannot write to standard output: ", std::strerror(errno)));
    return false;
  }

 private:
  int descriptor_;
};

/// For a fault that other ranks may not share: they would wait for this one for ever.
int abandon(const std::string& message, const Teuchos::Comm<int>& comm) {
  printError(message);
  if (comm.getSize() > 1) MPI_Abort(MPI_COMM_WORLD, badInput);
  return badInput;
}

int runAndReport(int argc, char** argv, const ReservedOutput& output) {
  const auto comm = Tpetra::getDefaultComm();
  const bool isRoot = comm->getRank() == 0;
  try {
    const Options options = parseOptions(argc, argv);
    const Outcome outcome =
        options.reply.empty() ? run(options, comm) : Outcome{true, options.reply};
    if (isRoot && !output.print(outcome.report)) return badInput;
    return outcome.converged ? converged : notConverged;
  } catch (const io::InputError& error) {
    if (isRoot) printError(error.what());
  } catch (const std::invalid_argument& error) {
    if (isRoot) printError(causeIn(error.what()));
  } catch (const std::bad_alloc&) {
    return abandon("out of memory", *comm);
  } catch (const std::exception& error) {
    return abandon(causeIn(error.what()), *comm);
  }
  return badInput;
}

}  // namespace
}  // namespace Ifpack2RSAI::cli

int main(int argc, char** argv) {
  try {
    const Ifpack2RSAI::cli::ReservedOutput output;
    // Kokkos would answer --help itself, so it gets none of the arguments.
    int noArguments = 1;
    std::array<char*, 2> programOnly = {argv[0], nullptr};
    char** arguments = programOnly.data();
    const Tpetra::ScopeGuard trilinos(&noArguments, &arguments);
    return Ifpack2RSAI::cli::runAndReport(argc, argv, output);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "rsai-solve: %s\n", error.what());
    return Ifpack2RSAI::cli::badInput;
  }
}
