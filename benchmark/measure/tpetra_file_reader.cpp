// The reader is a template, so it has a file of its own that is fully optimised.

#include "tpetra_file_reader.hpp"

#include <MatrixMarket_Tpetra.hpp>

namespace Ifpack2RSAI::bench {

Teuchos::RCP<Tpetra::CrsMatrix<double>> readWithTpetra(const std::string& path,
                                                       const io::Comm& comm) {
  return Tpetra::MatrixMarket::Reader<Tpetra::CrsMatrix<double>>::readSparseFile(path, comm);
}

}  // namespace Ifpack2RSAI::bench
