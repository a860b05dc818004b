#pragma once

#include "multilevel/unknowns.hpp"

namespace Ifpack2RSAI {

/// What the application said of the own unknowns. A width, or a size, of 0 means that it did not.
template <class Scalar>
struct Hints {
  Index blockSize = 0;
  Table<double> coordinates;  ///< Those of its node, for each unknown.
  Table<Wide<Scalar>> nullSpace;
  Table<int> fields;

  /// Of those that are given, as the statistics list them.
  std::vector<std::string> names() const {
    std::vector<std::string> given;
    const std::pair<Index, const char*> all[] = {{blockSize, "block size"},
                                                 {coordinates.width, "coordinates"},
                                                 {nullSpace.width, "null space"},
                                                 {fields.width, "fields"}};
    for (const auto& [width, name] : all) {
      if (width > 0) given.emplace_back(name);
    }
    return given;
  }
};

}  // namespace Ifpack2RSAI
