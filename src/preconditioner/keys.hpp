#pragma once

// The table of the parameters that each preconditioner takes.

#include <functional>
#include <string>
#include <vector>

#include "preconditioner/parameters.hpp"

namespace Ifpack2RSAI {

/// One parameter. Its value is held as a number: a choice is its place in `choices`.
struct Key {
  std::string name;
  std::string documentation;
  std::function<double(Parameters&)> get;
  std::function<void(Parameters&, double)> set;
  std::vector<std::string> choices;
  bool isWhole = false;
  double least = 0;
  double most = 0;
  std::string prefix = {};  ///< As "rsai:".
};

std::vector<Key> keysOf(const Parameters& parameters);

/// As "rsai:".
std::string prefixOf(Method method);
std::string fullName(const Key& key);

/// Whether a key of RSAI, without its prefix, means something for G; and for that preconditioner.
bool setsG(const std::string& name);
bool applies(const Parameters& parameters, const std::string& name);

}  // namespace Ifpack2RSAI
