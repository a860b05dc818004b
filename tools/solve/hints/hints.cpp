#include "solve/hints/hints.hpp"

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Vector.hpp>

#include <cmath>
#include <complex>
#include <filesystem>
#include <limits>

#include "io/system_io.hpp"
#include "solve/driver/all_ranks.hpp"
#include "solve/driver/text.hpp"
#include "solve/hints/keys.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::cli {
namespace {

using Map = Tpetra::Map<>;
using Teuchos::rcp;
using Teuchos::RCP;

constexpr std::size_t mostDimensions = 3;
constexpr int largestImpliedBlockSize = 32;

/// One file of hints, and the words for its faults.
struct Array {
  const char* option;
  std::string path;
  std::string lengthRule;
  std::string mapFile = {};

  [[noreturn]] void refuse(const std::string& cause) const {
    throw io::InputError(concat(option, ' ', path), cause);
  }
};

/// The readers speak of every array as a right-hand side.
std::string reworded(std::string text) {
  const std::string theirs = "right-hand side";
  for (auto at = text.find(theirs); at != std::string::npos; at = text.find(theirs, at)) {
    text.replace(at, theirs.size(), "vector");
  }
  return text;
}

template <class Scalar>
RCP<Tpetra::MultiVector<Scalar>> read(const Array& array, const RCP<const Map>& map,
                                      io::Notes& notes) {
  try {
    io::Notes remarks;
    const auto vectors = io::readRightHandSide<Scalar>(array.path, map, remarks, array.mapFile);
    for (const std::string& remark : remarks) notes.push_back(reworded(remark));
    return vectors;
  } catch (const io::InputError& error) {
    // They also take the length that was asked for to be that of the matrix.
    const std::string message = reworded(error.what());
    const auto comparison = message.find(", but the matrix has");
    throw io::InputError(
        concat(array.option, ' ', message.substr(0, comparison),
               comparison == std::string::npos ? "" : ", but " + array.lengthRule));
  }
}

RCP<const Map> nodesOf(const Map& rows, int blockSize) {
  return rcp(new Map(rows.getGlobalNumElements() / blockSize, 0, rows.getComm()));
}

RCP<const Map> byWholeNodes(const RCP<const Map>& rows, int blockSize) {
  if (blockSize <= 1) return rows;
  const std::size_t own = compat::localSize(*nodesOf(*rows, blockSize)) * blockSize;
  const RCP<const Map> dealt = rcp(new Map(rows->getGlobalNumElements(), own, 0, rows->getComm()));
  return dealt->isSameAs(*rows) ? rows : dealt;
}

bool isPipe(const std::string& path, const Teuchos::Comm<int>& comm) {
  std::error_code unknown;
  return holdsOnAnyRank(comm, comm.getRank() == 0 && std::filesystem::is_other(path, unknown));
}

/// The readers must be told the length, so each that fits is tried. The shortest comes first, since
/// a plain table also passes for one long column.
RCP<Tpetra::MultiVector<double>> readOnFittingNodes(const std::string& path, const Map& rows,
                                                    io::Notes& notes) {
  const Tpetra::global_size_t n = rows.getGlobalNumElements();
  const Array array{"--coordinates", path,
                    concat("needs one for each node: the matrix's ", n,
                           " rows divided by a block size of up to ", largestImpliedBlockSize)};
  if (isPipe(path, *rows.getComm())) array.refuse("a pipe can be read only with --block-size");
  std::string fault;
  for (int blockSize = largestImpliedBlockSize; blockSize > 0; --blockSize) {
    try {
      if (n % blockSize == 0) return read<double>(array, nodesOf(rows, blockSize), notes);
    } catch (const io::InputError& error) {
      // A bad value shows only at the right length, and says more than any wrong length does.
      if (fault.empty() || contains(fault, array.lengthRule)) fault = error.what();
    }
  }
  throw io::InputError(fault);
}

RCP<Tpetra::MultiVector<double>> withFewDimensions(
    const Array& array, const RCP<Tpetra::MultiVector<double>>& coordinates) {
  if (coordinates->getNumVectors() > mostDimensions) {
    array.refuse(concat("it has ", coordinates->getNumVectors(),
                        " columns, but needs one for each of 1, 2 or 3 dimensions"));
  }
  return coordinates;
}

RCP<Tpetra::MultiVector<double>> readCoordinates(const HintSources& sources, const Map& rows,
                                                 io::Notes& notes) {
  const RCP<const Map> nodes = nodesOf(rows, std::max(sources.blockSize, 1));
  const Array array{"--coordinates", sources.coordinatesFile,
                    concat("needs one for each of the ", nodes->getGlobalNumElements(),
                           " nodes of block size ", sources.blockSize)};
  const auto coordinates = sources.blockSize > 0 ? read<double>(array, nodes, notes)
                                                 : readOnFittingNodes(array.path, rows, notes);
  return withFewDimensions(array, coordinates);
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
RCP<Tpetra::MultiVector<Scalar>> readNullSpace(const Array& array, const RCP<const Map>& rows,
                                               io::Notes& notes) {
  const auto vectors = read<Scalar>(array, rows, notes);
  std::vector<double> sizes(vectors->getNumVectors());
  vectors->normInf(Teuchos::arrayViewFromVector(sizes));
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    if (sizes[j] == 0) array.refuse(concat("column ", j + 1, " is all zeros"));
  }
  return vectors;
}

RCP<Tpetra::Vector<int>> readFields(const Array& array, const RCP<const Map>& rows,
                                    io::Notes& notes) {
  const auto numbers = read<double>(array, rows, notes);
  if (numbers->getNumVectors() != 1) {
    array.refuse(concat("it has ", numbers->getNumVectors(), " columns, but needs just one"));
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
  if (!fault.empty()) array.refuse(fault);
  return fields;
}

}  // namespace

template <class Scalar>
Hints readHints(const HintSources& sources, const RCP<const Map>& rows,
                const std::string& mapFile) {
  const Tpetra::global_size_t n = rows->getGlobalNumElements();
  if (sources.blockSize > 0 && n % sources.blockSize != 0) {
    throw io::InputError(concat("The block size (number of equations) is ", sources.blockSize,
                                ", which does not divide the matrix's ", n, " rows."));
  }
  Hints hints;
  hints.blockSize = sources.blockSize;
  Teuchos::ParameterList vectors;
  if (!sources.coordinatesFile.empty() && sources.gradientFile.empty()) {
    const auto coordinates = readCoordinates(sources, *rows, hints.notes);
    // Coordinates with a row for each unknown leave the nodes to be found.
    const auto implied = static_cast<int>(n / coordinates->getGlobalLength());
    if (implied > 1) hints.blockSize = implied;
    vectors.set(coordinatesKey, coordinates);
  }
  hints.rows = byWholeNodes(rows, hints.blockSize);
  if (!sources.gradientFile.empty()) {
    const auto gradient = readGradient<Scalar>(sources.gradientFile, hints.rows, hints.notes);
    vectors.set(gradientKey, gradient);
    const RCP<const Map> nodes = gradient->getDomainMap();
    const Array array{"--coordinates", sources.coordinatesFile,
                      concat("needs one for each of the ", nodes->getGlobalNumElements(),
                             " columns of the gradient")};
    if (!array.path.empty())
      vectors.set(coordinatesKey,
                  withFewDimensions(array, read<double>(array, nodes, hints.notes)));
  }
  const std::string rule = concat("needs one for each of the ", n, " unknowns");
  if (!sources.nullSpaceFile.empty()) {
    const Array array{"--null-space", sources.nullSpaceFile, rule, mapFile};
    vectors.set(nullSpaceKey, readNullSpace<Scalar>(array, hints.rows, hints.notes));
  }
  if (!sources.fieldsFile.empty()) {
    const Array array{"--fields", sources.fieldsFile, rule, mapFile};
    vectors.set(fieldsKey, readFields(array, hints.rows, hints.notes));
  }
  if (hints.blockSize > 0) hints.parameters.set(blockSizeKey, hints.blockSize);
  if (vectors.numParams() > 0) hints.parameters.sublist(userDataKey).setParameters(vectors);
  return hints;
}

template Hints readHints<double>(const HintSources&, const RCP<const Map>&, const std::string&);
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
template Hints readHints<std::complex<double>>(const HintSources&, const RCP<const Map>&,
                                               const std::string&);
#endif

}  // namespace Ifpack2RSAI::cli
