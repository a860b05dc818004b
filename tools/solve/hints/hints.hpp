#pragma once

#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Map_fwd.hpp>

#include <string>
#include <vector>

#include "solve/hints/hint_sources.hpp"

namespace Ifpack2RSAI::cli {

struct Hints {
  int blockSize = 0;  ///< As given, or as the coordinates imply; 0 if it is not known.
  /// The map that A must have: it cuts no node. Its own, if that cuts none.
  Teuchos::RCP<const Tpetra::Map<>> rows;
  /// The block size and the vectors on those rows, to be merged into a preconditioner's list.
  Teuchos::ParameterList parameters;
  std::vector<std::string> notes;  ///< How each ambiguity in the files was read.
};

/// Reads and checks the hints for a matrix whose rows run from 0 in rising order over the ranks.
/// Collective. A fault is the same io::InputError on every rank. `mapFile` is the matrix's, as
/// for io::readRightHandSide().
///
/// Scalar is the matrix's: double, or std::complex<double> where Tpetra has it.
template <class Scalar>
Hints readHints(const HintSources& sources, const Tpetra::CrsMatrix<Scalar>& A,
                const std::string& mapFile = {});

}  // namespace Ifpack2RSAI::cli
