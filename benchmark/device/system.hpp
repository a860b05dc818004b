#pragma once

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include <string>

namespace Ifpack2RSAI::device_bench {

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;
using Map = Tpetra::Map<>;
using Matrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;

/// A x = b. Ranks have consecutive rows, by whole nodes.
struct System {
  std::string name;
  Teuchos::RCP<const Matrix> A;
  Teuchos::RCP<const Vectors> b;
  bool isDefinite = false;
  Teuchos::ParameterList hints;  ///< For MLRSAI.
};

/// Generates "laplace:N", "recirculation:N" or "reservoir:N". Any other name is a PREFIX, or
/// PREFIX.mtx, of files as tools/testbed/files.py lays them out. Throws an io::InputError.
System loadSystem(const std::string& name, const Comm& comm);

/// A copy whose entries are on the device alone, as if it had been assembled there. Tpetra keeps
/// what it has once copied to the host, which would flatter a second set-up on the same matrix.
Teuchos::RCP<Matrix> copyOnDevice(const Matrix& A);

/// Multiplies the values on the device, and leaves the graph alone.
void scaleOnDevice(Matrix& A, double factor);

}  // namespace Ifpack2RSAI::device_bench
