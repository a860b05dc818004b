#pragma once

#include <set>
#include <string>

#include "method/names.hpp"
#include "prepare/settings.hpp"

namespace Ifpack2RSAI {

enum class Reuse { none, pattern };
enum class Trials { on, off };
enum class Direct { automatic, off };

/// How the hierarchy is built.
struct LevelSettings {
  MethodId method = MethodId::automatic;
  int maxLevels = 20;
  int coarseSize = 150;
  Reuse reuse = Reuse::none;
  Switch symmetric = Switch::automatic;
  Trials trials = Trials::on;
  Direct direct = Direct::automatic;
  /// The keys that the user chose a value for, without their prefix. MLRSAI chooses the others.
  std::set<std::string> given;

  bool isGiven(const std::string& key) const { return given.count(key) > 0; }
  /// A user who sets the number or the size of the levels does not get a direct solver in their
  /// place.
  bool mayBeDirect() const {
    return direct == Direct::automatic && !isGiven("max levels") && !isGiven("coarse size");
  }
};

}  // namespace Ifpack2RSAI
