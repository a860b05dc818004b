#pragma once

#include <string>

namespace Ifpack2RSAI::cli {

/// What the user says of the unknowns. An empty path is a file that was not given.
struct HintSources {
  int blockSize = 0;  ///< The unknowns of a node; 0 if it was not given.
  std::string coordinatesFile;
  std::string nullSpaceFile;
  std::string fieldsFile;
  std::string gradientFile;

  bool areEmpty() const {
    return blockSize == 0 && coordinatesFile.empty() && nullSpaceFile.empty() &&
           fieldsFile.empty() && gradientFile.empty();
  }
};

}  // namespace Ifpack2RSAI::cli
