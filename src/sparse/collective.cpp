#include "sparse/collective.hpp"

#include <Teuchos_GlobalMPISession.hpp>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

namespace Ifpack2RSAI {
namespace {

constexpr char invalidArgument = 'a', otherError = 'r';

/// The exception that is being handled: one of those letters, and then its message.
std::string currentFailure(int rank) {
  try {
    throw;
  } catch (const std::invalid_argument& error) {
    return invalidArgument + std::string(error.what());
  } catch (const std::bad_alloc&) {
    return otherError + ("Ifpack2RSAI: rank " + std::to_string(rank) + " is out of memory.");
  } catch (const std::exception& error) {
    return otherError + std::string(error.what());
  } catch (...) {
    return otherError + std::string("Ifpack2RSAI: an exception of unknown type was thrown.");
  }
}

[[noreturn]] void throwShared(const std::string& failure) {
  if (failure[0] == invalidArgument) throw Shared<std::invalid_argument>(failure.substr(1));
  throw Shared<std::runtime_error>(failure.substr(1));
}

/// Kokkos allocates its threads' scratch inside a parallel region, where a failure ends the program
/// without a word. While one of these lives, the cause is printed first.
class TerminationNotice {
 public:
  TerminationNotice() {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (alive_++ == 0) usual_ = std::set_terminate(print);
  }
  TerminationNotice(const TerminationNotice&) = delete;
  TerminationNotice& operator=(const TerminationNotice&) = delete;
  ~TerminationNotice() {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (--alive_ == 0) std::set_terminate(usual_);
  }

 private:
  static void print() {
    std::fputs("Ifpack2RSAI: Trilinos failed in its threads, most likely out of memory.\n", stderr);
    if (usual_ != nullptr) usual_();
    std::abort();
  }

  static inline std::mutex mutex_;
  static inline int alive_ = 0;
  static inline std::terminate_handler usual_ = nullptr;
};

}  // namespace

void communicating(const Comm& comm, const std::function<void()>& work) {
  const TerminationNotice notice;
  try {
    work();
  } catch (const SharedError&) {
    throw;
  } catch (...) {
    const std::string failure = currentFailure(comm.getRank());
    if (comm.getSize() == 1) throwShared(failure);
    std::fprintf(stderr, "%s\nThe other ranks cannot be told, so the program ends.\n",
                 failure.c_str() + 1);
    Teuchos::GlobalMPISession::abort();
  }
}

Status::Status(const Comm& comm, const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    failure_ = currentFailure(comm.getRank());
  }
}

void Status::throwOnAll(const Comm& comm) const {
  const int lowest = -maxOverRanks(comm, hasFailed() ? -comm.getRank() : -comm.getSize());
  std::string failure = failure_;
  auto length = static_cast<int>(failure.size());
  Teuchos::broadcast(comm, lowest, 1, &length);
  failure.resize(length);
  Teuchos::broadcast(comm, lowest, length, failure.data());
  throwShared(failure);
}

}  // namespace Ifpack2RSAI
