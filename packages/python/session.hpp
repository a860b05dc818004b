#pragma once

// Trilinos inside an interpreter, whose threads and whose end it knows nothing of.

#include <functional>

namespace Ifpack2RSAI::python {

/// Runs work that calls Trilinos and not Python, without the GIL. Neither Kokkos nor Teuchos'
/// pointers may be used by two threads at once, so the calls of all objects take turns. The first
/// starts Kokkos, which then ends with the interpreter. It throws what the work throws.
void runInTrilinos(const std::function<void()>& work);

/// From inside such work: says how the Trilinos objects of an owner are freed. If the interpreter
/// never destroys the owner, that is done just before Kokkos ends.
void enrol(const void* owner, std::function<void()> freeObjects);

/// Frees them now, in its turn. Any thread may do that.
void release(const void* owner) noexcept;

}  // namespace Ifpack2RSAI::python
