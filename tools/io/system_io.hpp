#pragma once

// Linear systems from and to files. Every call is collective, only rank 0 touches the file
// system, and a failure is the same InputError on every rank. Scalar is double, or
// std::complex<double> where Tpetra has it.
//
// Matrices come back fill-complete on a uniform, contiguous, 0-based map, with repeated entries
// summed in file order and zeros removed, so their values do not depend on the number of ranks.

#include <Teuchos_Comm.hpp>
#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Map_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/input_error.hpp"

namespace Ifpack2RSAI::io {

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

/// How each ambiguity in a file was read, for the user. The same on every rank.
using Notes = std::vector<std::string>;

/// Told, on rank 0 only, what share of a file has been read. May be empty.
using Progress = std::function<void(double fraction)>;

template <class Scalar>
struct System {
  Teuchos::RCP<Tpetra::CrsMatrix<Scalar>> A;
  Teuchos::RCP<Tpetra::MultiVector<Scalar>> b;  ///< Null unless the file brings one.
  Notes notes;
  std::string comments;  ///< The file's own, as valid UTF-8 of bounded length.
  std::string mapFile;   ///< Tpetra's map beside the matrix, if any. On rank 0 only.
};

class SystemReader;

/// A matrix file whose header has been read, so that the caller can choose the scalar type.
/// Here and for a right-hand side, the path may end in ":NAME" to choose a variable.
class MatrixFile {
 public:
  MatrixFile(const std::string& path, Comm comm);

  bool isComplex() const { return isComplex_; }

  /// Reads the entries. Pipes cannot be rewound, so this works once for each object.
  template <class Scalar>
  System<Scalar> read(const Progress& progress = {});

 private:
  std::string path_;
  Comm comm_;
  std::shared_ptr<SystemReader> reader_;  // On rank 0, until read() has used it.
  bool isComplex_ = false;
};

/// Reads a file of any kind, or a plain list of numbers, with one or several columns. The
/// matrix's System::mapFile puts the values of a vector that Tpetra wrote in their rows. A file
/// with up to `mostVectorsAsRows` rows of the right length is transposed.
template <class Scalar>
Teuchos::RCP<Tpetra::MultiVector<Scalar>> readRightHandSide(
    const std::string& path, const Teuchos::RCP<const Tpetra::Map<>>& map, Notes& notes,
    const std::string& mapFile = {}, int mostVectorsAsRows = 1);

/// Reads a matrix of any shape that has a row for each index of `rows`, which are contiguous from
/// 0. Its domain map is uniform.
template <class Scalar>
Teuchos::RCP<Tpetra::CrsMatrix<Scalar>> readOblongMatrix(
    const std::string& path, const Teuchos::RCP<const Tpetra::Map<>>& rows, Notes& notes);

/// Builds a problem such as "convdiff3d:32" or "recirculation:500:1e-4". Each rank computes its own
/// rows.
template <class Scalar>
Teuchos::RCP<Tpetra::CrsMatrix<Scalar>> generateProblem(const std::string& spec, const Comm& comm);

/// Reads a Teuchos parameter list in XML or YAML, refusing values that are not of their declared
/// type.
Teuchos::ParameterList readParameterFile(const std::string& path, const Comm& comm);

/// Throws if `path` could not be written. An existing file is left untouched.
void checkWritable(const std::string& path, const Comm& comm);

// Files written by the functions below appear whole or not at all. "-" is standard output.

void writeParameterFile(const std::string& path, const Teuchos::ParameterList& list,
                        const Comm& comm);

/// Writes rank 0's `text`.
void writeTextFile(const std::string& path, const std::string& text, const Comm& comm);

/// Writes Matrix Market with 17 digits: the same bytes for any ranks and any one-to-one row map.
template <class Scalar>
void writeMatrix(const std::string& path, const Tpetra::CrsMatrix<Scalar>& A);

template <class Scalar>
void writeVector(const std::string& path, const Tpetra::MultiVector<Scalar>& x);

}  // namespace Ifpack2RSAI::io
