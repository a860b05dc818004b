#pragma once

#include <Teuchos_ParameterList.hpp>

namespace Ifpack2RSAI {

/// What the application says of its unknowns, by MueLu's names. The vectors keep the types that
/// they came in, and are empty where unset.
struct UserData {
  int equations = 0;  ///< 0 where unset.
  int partitionerEquations = 1;
  Teuchos::any coordinates, nullSpace, blockNumbers, gradient;

  int blockSize() const {
    return equations > 0 ? equations : partitionerEquations > 1 ? partitionerEquations : 0;
  }
};

/// `data`, with the vectors that the list has at its top level or in "user data".
UserData withVectorsOf(const Teuchos::ParameterList& list, UserData data);

inline constexpr const char* userDataName = "user data";

/// The name and the documentation of each vector.
std::vector<std::pair<std::string, std::string>> vectorKeys();

}  // namespace Ifpack2RSAI
