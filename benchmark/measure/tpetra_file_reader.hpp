#pragma once

#include <string>

#include "io/system_io.hpp"

namespace Ifpack2RSAI::bench {

/// Reads a Matrix Market file with Tpetra's own reader, the baseline for ours. Collective.
Teuchos::RCP<Tpetra::CrsMatrix<double>> readWithTpetra(const std::string& path,
                                                       const io::Comm& comm);

}  // namespace Ifpack2RSAI::bench
