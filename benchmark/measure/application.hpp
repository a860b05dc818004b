#pragma once

#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>

#include <string>

namespace Ifpack2RSAI::bench {

/// The files that come with a matrix. An empty path is none.
struct Companions {
  int blockSize = 1;
  std::string rhs;
  std::string coordinates;
  std::string nullSpace;
  std::string fields;
  std::string gradient;
  std::string modes;  ///< The right null space, which only MueLu gets.
};

/// A system as an application hands it over.
struct Application {
  Teuchos::RCP<const Tpetra::CrsMatrix<double>> A;
  Teuchos::RCP<const Tpetra::MultiVector<double>> b;  ///< Null stands for A (1, ..., 1).
  Teuchos::ParameterList hints;                       ///< By MueLu's names.
  Teuchos::RCP<Tpetra::MultiVector<double>> modes = {};
};

/// Deals the rows of A out by whole nodes, and reads its companions. Collective.
Application applicationOf(const Teuchos::RCP<const Tpetra::CrsMatrix<double>>& A,
                          const Companions& companions);

int blockSizeIn(const Teuchos::ParameterList& hints);

/// The hints as every release of MueLu uses them: with the modes, or else those that the
/// coordinates give, as the null space, and without fields or a gradient.
Teuchos::ParameterList hintsForMueLu(const Application& application);

}  // namespace Ifpack2RSAI::bench
