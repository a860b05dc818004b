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

/// What a rank threw: a letter for its type, and then its message. Empty for nothing.
struct Failure {
  static constexpr char invalidArgument = 'a', other = 'r';
  std::string text;
};

// Only the outermost call of each kind takes part in an agreement.
thread_local bool isTogether = false, isCommunicating = false;

Failure currentFailure(int rank) {
  try {
    throw;
  } catch (const std::invalid_argument& error) {
    return {Failure::invalidArgument + std::string(error.what())};
  } catch (const std::bad_alloc&) {
    return {Failure::other + ("Ifpack2RSAI: rank " + std::to_string(rank) + " is out of memory.")};
  } catch (const std::exception& error) {
    return {Failure::other + std::string(error.what())};
  } catch (...) {
    return {Failure::other + std::string("Ifpack2RSAI: an exception of unknown type was thrown.")};
  }
}

/// The failure of the lowest rank that has one. All agreements are alike, so a rank that has failed
/// can join the next without knowing where the others are.
Failure agreed(const Comm& comm, Failure failure) {
  const int own = failure.text.empty() ? comm.getSize() : comm.getRank();
  int lowest = own, length = static_cast<int>(failure.text.size());
  if (comm.getSize() > 1) Teuchos::reduceAll(comm, Teuchos::REDUCE_MIN, 1, &own, &lowest);
  if (lowest == comm.getSize()) return {};
  Teuchos::broadcast(comm, lowest, 1, &length);
  failure.text.resize(length);
  Teuchos::broadcast(comm, lowest, length, failure.text.data());
  return failure;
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

void together(const Comm& comm, const std::function<void()>& work) {
  if (std::exchange(isTogether, true)) return work();
  const TerminationNotice notice;
  Failure failure;
  bool isAgreed = false;
  try {
    work();
  } catch (Failure& ofAnotherRank) {
    failure = std::move(ofAnotherRank);
    isAgreed = true;
  } catch (...) {
    failure = currentFailure(comm.getRank());
  }
  isTogether = false;
  const std::string text = isAgreed ? failure.text : agreed(comm, failure).text;
  if (text.empty()) return;
  if (text[0] == Failure::invalidArgument) throw std::invalid_argument(text.substr(1));
  throw std::runtime_error(text.substr(1));
}

void communicating(const Comm& comm, const std::function<void()>& call) {
  if (isCommunicating) return call();
  const TerminationNotice notice;
  if (comm.getSize() == 1) return call();
  if (isTogether) {
    if (Failure failure = agreed(comm, {}); !failure.text.empty()) throw std::move(failure);
  }
  isCommunicating = true;
  try {
    call();
  } catch (...) {
    std::fprintf(stderr, "%s\nThe other ranks cannot be told, so the program ends.\n",
                 currentFailure(comm.getRank()).text.c_str() + 1);
    Teuchos::GlobalMPISession::abort();
  }
  isCommunicating = false;
}

}  // namespace Ifpack2RSAI
