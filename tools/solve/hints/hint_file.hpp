#pragma once

#include <Tpetra_MultiVector.hpp>

#include "io/system_io.hpp"
#include "solve/driver/text.hpp"

namespace Ifpack2RSAI::cli {

using Map = Tpetra::Map<>;
using Teuchos::rcp;
using Teuchos::RCP;

/// One file of hints, and the words for its faults.
struct HintFile {
  const char* option;
  std::string path;
  std::string lengthRule;
  std::string mapFile = {};
  int mostVectorsAsRows = 1;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw io::InputError(concat(option, ' ', path), cause);
  }
};

/// The readers speak of every array as a right-hand side.
inline std::string reworded(std::string text) {
  const std::string theirs = "right-hand side";
  for (auto at = text.find(theirs); at != std::string::npos; at = text.find(theirs, at)) {
    text.replace(at, theirs.size(), "vector");
  }
  return text;
}

template <class Scalar>
RCP<Tpetra::MultiVector<Scalar>> readArray(const HintFile& file, const RCP<const Map>& map,
                                           io::Notes& notes) {
  try {
    io::Notes remarks;
    const auto vectors = io::readRightHandSide<Scalar>(file.path, map, remarks, file.mapFile,
                                                       file.mostVectorsAsRows);
    for (const std::string& remark : remarks) {
      // Several columns are news for a right-hand side, but not for a hint.
      if (!contains(remark, "so many right-hand sides")) notes.push_back(reworded(remark));
    }
    return vectors;
  } catch (const io::InputError& error) {
    // They also take the length that was asked for to be that of the matrix.
    const std::string message = reworded(error.what());
    const auto comparison = message.find(", but the matrix has");
    throw io::InputError(concat(file.option, ' ', message.substr(0, comparison),
                                comparison == std::string::npos ? "" : ", but " + file.lengthRule));
  }
}

inline RCP<const Map> nodesOf(const Map& rows, int blockSize) {
  return rcp(new Map(rows.getGlobalNumElements() / blockSize, 0, rows.getComm()));
}

}  // namespace Ifpack2RSAI::cli
