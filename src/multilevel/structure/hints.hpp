#pragma once

#include "multilevel/unknowns.hpp"
#include "sparse/distributed_matrix.hpp"

namespace Ifpack2RSAI {

/// The discrete gradient of edge elements.
template <class Scalar>
struct Gradient {
  DistributedRows<Scalar> D0;  ///< A row for each own unknown. Its columns are the nodes.
  Table<double> coordinates;   ///< Of the own nodes.
};

/// What the application said of the own unknowns. A width, or a size, of 0 means that it did not.
template <class Scalar>
struct Hints {
  Index blockSize = 0;
  Table<double> coordinates;  ///< Those of its node, for each unknown.
  Table<Wide<Scalar>> nullSpace;
  Table<int> fields;
  std::optional<Gradient<Scalar>> gradient = {};

  bool hasGradient() const { return gradient.has_value(); }

  /// Of those that are given, as the statistics list them.
  std::vector<std::string> names() const {
    return namesOf(blockSize > 0,
                   coordinates.width > 0 || (gradient && gradient->coordinates.width > 0),
                   nullSpace.width > 0, fields.width > 0, hasGradient());
  }

  /// Of those that levels on these unknowns make no use of. `areRead` says that the coordinates
  /// gave what they could.
  std::vector<std::string> unusedBy(const Unknowns<Scalar>& unknowns, bool usesNullSpace,
                                    bool areRead) const {
    const bool usesCoordinates = unknowns.coordinates.width > 0 && areRead;
    const bool usesFields = unknowns.field.width > 0 || (unknowns.node.width > 0 && blockSize <= 1);
    return namesOf(
        false,
        gradient ? gradient->coordinates.width > 0 : coordinates.width > 0 && !usesCoordinates,
        nullSpace.width > 0 && !usesNullSpace, fields.width > 0 && !usesFields, hasGradient());
  }

  static std::vector<std::string> namesOf(bool blockSize, bool coordinates, bool nullSpace,
                                          bool fields, bool gradient) {
    std::vector<std::string> names;
    const std::pair<bool, const char*> all[] = {{blockSize, "block size"},
                                                {coordinates, "coordinates"},
                                                {nullSpace, "null space"},
                                                {fields, "fields"},
                                                {gradient, "gradient"}};
    for (const auto& [isListed, name] : all) {
      if (isListed) names.emplace_back(name);
    }
    return names;
  }
};

}  // namespace Ifpack2RSAI
