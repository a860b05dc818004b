#include "session.hpp"

#include <Python.h>
#include <pthread.h>
#include <unistd.h>
#include <Kokkos_Core.hpp>

#include <exception>
#include <map>
#include <mutex>
#include <stdexcept>
#include <thread>

namespace Ifpack2RSAI::python {
namespace {

std::mutex turn;
std::map<const void*, std::function<void()>> enrolled;

/// Comes after the interpreter has freed its objects. A daemon thread may still be at work, so this
/// waits for its turn, and never gives it back.
void endKokkos() {
  turn.lock();
  for (const auto& [owner, freeObjects] : enrolled) freeObjects();
  if (Kokkos::is_initialized()) Kokkos::finalize();
}

/// Needs the GIL.
void startKokkosOnce() {
  static bool isStarted = false;
  if (isStarted) return;
  isStarted = true;
  // A child must not inherit the turn of a thread that it lacks.
  pthread_atfork([] { turn.lock(); }, [] { turn.unlock(); }, [] { turn.unlock(); });
  if (Kokkos::is_initialized()) return;  // Whoever started it will end it.
#ifdef KOKKOS_ENABLE_OPENMP
  // Or Kokkos prints advice on it.
  setenv("OMP_PROC_BIND", "false", 0);
#endif
  Kokkos::initialize();
  Py_AtExit(endKokkos);
}

void requireAThreadThatKokkosKnows() {
#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION < 30700
  static const std::thread::id first = std::this_thread::get_id();
  if (std::this_thread::get_id() != first) {
    throw std::runtime_error(
        "The OpenMP backend of this Trilinos works only on the thread that used it first.");
  }
#endif
}

std::exception_ptr inTurn(const std::function<void()>& work) noexcept {
  PyThreadState* const state = PyEval_SaveThread();
  std::exception_ptr failure;
  try {
    const std::lock_guard<std::mutex> lock(turn);
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    // At its end, Python unwinds a daemon thread that asks for the GIL. That would abort the
    // process at the first function that may not throw, so the thread stays here.
    for (;;) pause();
  }
  return failure;
}

}  // namespace

void runInTrilinos(const std::function<void()>& work) {
  startKokkosOnce();
  requireAThreadThatKokkosKnows();
  if (const std::exception_ptr failure = inTurn(work)) std::rethrow_exception(failure);
}

void enrol(const void* owner, std::function<void()> freeObjects) {
  enrolled[owner] = std::move(freeObjects);
}

void release(const void* owner) noexcept {
  inTurn([owner] {
    if (const auto entry = enrolled.extract(owner)) entry.mapped()();
  });
}

}  // namespace Ifpack2RSAI::python
