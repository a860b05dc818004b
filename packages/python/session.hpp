#pragma once

// Trilinos inside an interpreter, whose threads and whose end it knows nothing of.

#include <functional>

namespace Ifpack2RSAI::python {

/// Runs work that calls Trilinos and not Python, without the GIL. Neither Kokkos nor Teuchos'
/// pointers may be used by two threads at once, so the calls of all objects take turns. The first
/// starts Kokkos, which then ends with the interpreter. It throws what the work throws.
void runInTrilinos(const std::function<void()>& work);

/// The same for work that only frees objects. Any thread may do that, and it never throws.
void freeInTrilinos(const std::function<void()>& work) noexcept;

}  // namespace Ifpack2RSAI::python
