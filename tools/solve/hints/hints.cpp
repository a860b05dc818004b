#include "solve/hints/hints.hpp"

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Vector.hpp>

#include <cmath>
#include <complex>
#include <limits>

#include "io/system_io.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/text.hpp"
#include "solve/hints/coordinates.hpp"
#include "solve/hints/hint_file.hpp"
#include "solve/hints/keys.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::cli {
namespace {

RCP<const Map> byWholeNodes(const RCP<const Map>& rows, int blockSize) {
  if (blockSize <= 1) return rows;
  const std::size_t own = compat::localSize(*nodesOf(*rows, blockSize)) * blockSize;
  const RCP<const Map> dealt = rcp(new Map(rows->getGlobalNumElements(), own, 0, rows->getComm()));
  return dealt->isSameAs(*rows) ? rows : dealt;
}

template <class Scalar>
RCP<Tpetra::CrsMatrix<Scalar>> readGradient(const std::string& path, const RCP<const Map>& rows,
                                            io::Notes& notes) {
  try {
    return io::readOblongMatrix<Scalar>(path, rows, notes);
  } catch (const io::InputError& error) {
    throw io::InputError(concat("--gradient ", error.what()));
  }
}

template <class Scalar>
RCP<Tpetra::MultiVector<Scalar>> readNullSpace(const HintFile& file, const RCP<const Map>& rows,
                                               io::Notes& notes) {
  const auto vectors = readArray<Scalar>(file, rows, notes);
  std::vector<double> sizes(vectors->getNumVectors());
  vectors->normInf(Teuchos::arrayViewFromVector(sizes));
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    if (sizes[j] == 0) file.refuse(concat("column ", j + 1, " is all zeros"));
  }
  return vectors;
}

RCP<Tpetra::Vector<int>> readFields(const HintFile& file, const RCP<const Map>& rows,
                                    io::Notes& notes) {
  const auto numbers = readArray<double>(file, rows, notes);
  if (numbers->getNumVectors() != 1) {
    file.refuse(concat("it has ", numbers->getNumVectors(), " columns, but needs just one"));
  }
  const auto fields = rcp(new Tpetra::Vector<int>(rows));
  const auto given = numbers->getData(0);
  const auto labels = fields->getDataNonConst();
  std::string fault;
  for (int row = 0; row < given.size() && fault.empty(); ++row) {
    const double label = given[row];
    if (label >= 0 && label <= std::numeric_limits<int>::max() && label == std::floor(label)) {
      labels[row] = static_cast<int>(label);
    } else {
      fault = concat("row ", rows->getGlobalElement(row) + 1, " is ", label,
                     ", but a field is a whole number from 0");
    }
  }
  fault = firstOfAnyRank(*rows->getComm(), fault);
  if (!fault.empty()) file.refuse(fault);
  return fields;
}

}  // namespace

template <class Scalar>
Hints readHints(const HintSources& sources, const Tpetra::CrsMatrix<Scalar>& A,
                const std::string& mapFile) {
  const RCP<const Map> rows = A.getRowMap();
  const Tpetra::global_size_t n = rows->getGlobalNumElements();
  if (sources.blockSize > 0 && n % sources.blockSize != 0) {
    throw io::InputError(concat("The block size (number of equations) is ", sources.blockSize,
                                ", which does not divide the matrix's ", n, " rows."));
  }
  Hints hints;
  hints.blockSize = sources.blockSize;
  Teuchos::ParameterList vectors;
  if (!sources.coordinatesFile.empty() && sources.gradientFile.empty()) {
    const auto coordinates = readCoordinates(sources, *A.getCrsGraph(), hints.notes);
    // Coordinates with a row for each unknown leave the nodes to be found.
    const auto implied = static_cast<int>(n / coordinates->getGlobalLength());
    if (implied > 1) hints.blockSize = implied;
    vectors.set(coordinatesKey, coordinates);
  }
  hints.rows = byWholeNodes(rows, hints.blockSize);
  if (!sources.gradientFile.empty()) {
    const auto gradient = readGradient<Scalar>(sources.gradientFile, hints.rows, hints.notes);
    vectors.set(gradientKey, gradient);
    if (!sources.coordinatesFile.empty()) {
      vectors.set(coordinatesKey, readCoordinatesOfColumns(sources.coordinatesFile,
                                                           gradient->getDomainMap(), hints.notes));
    }
  }
  const std::string rule = concat("needs one for each of the ", n, " unknowns");
  if (!sources.nullSpaceFile.empty()) {
    const HintFile file{"--null-space", sources.nullSpaceFile, rule, mapFile};
    vectors.set(nullSpaceKey, readNullSpace<Scalar>(file, hints.rows, hints.notes));
  }
  if (!sources.fieldsFile.empty()) {
    const HintFile file{"--fields", sources.fieldsFile, rule, mapFile};
    vectors.set(fieldsKey, readFields(file, hints.rows, hints.notes));
  }
  if (hints.blockSize > 0) hints.parameters.set(blockSizeKey, hints.blockSize);
  if (vectors.numParams() > 0) hints.parameters.sublist(userDataKey).setParameters(vectors);
  return hints;
}

template Hints readHints<double>(const HintSources&, const Tpetra::CrsMatrix<double>&,
                                 const std::string&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
template Hints readHints<std::complex<double>>(const HintSources&,
                                               const Tpetra::CrsMatrix<std::complex<double>>&,
                                               const std::string&);
#endif

}  // namespace Ifpack2RSAI::cli
