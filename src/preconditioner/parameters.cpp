#include "preconditioner/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

#include "preconditioner/keys.hpp"
#include "preconditioner/parameter_values.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr const char* ofPartitioner = "partitioner: PDE equations";

[[noreturn]] void refuse(const Parameters& owner, const std::string& cause) {
  throw std::invalid_argument("Ifpack2::" + nameOf(owner) + ": " + cause);
}

bool mayBeBare(const std::string& name) {
  return name == "epsilon" || name == "c" || name == "lmax" || name == "drop rule" ||
         name == "number of equations";
}

const Key& nearestTo(const std::string& name, const std::vector<Key>& keys) {
  // An abbreviation is nearer than its missing letters suggest.
  const auto distance = [&](const Key& key) {
    const bool isPart = key.name != name && name.size() > 2 && key.name.find(name) != name.npos;
    return isPart ? 1 : editDistance(name, key.name);
  };
  return *std::min_element(keys.begin(), keys.end(),
                           [&](const Key& a, const Key& b) { return distance(a) < distance(b); });
}

// Null for a key that is meant for some other preconditioner.
const Key* keyNamed(const Parameters& owner, const std::vector<Key>& keys,
                    const std::string& given) {
  const std::string spelt = canonical(given);
  const std::string prefix = spelt.substr(0, spelt.find(':') + 1);
  const std::string name = canonical(spelt.substr(prefix.size()));
  const auto hasPrefix = [&](const Key& key) { return key.prefix == prefix; };
  if (prefix.empty() ? !mayBeBare(name) : std::none_of(keys.begin(), keys.end(), hasPrefix)) {
    return nullptr;
  }
  const Key& nearest = nearestTo(name, keys);
  if (nearest.name == name && (prefix.empty() || hasPrefix(nearest))) return &nearest;
  if (prefix.empty()) return nullptr;
  const std::vector<Key> ofRsai = keysOf(Parameters());
  if (nearestTo(name, ofRsai).name == name && !applies(owner, name))
    refuse(owner, "\"" + given + "\" does not apply to this method.");
  refuse(owner, "unknown parameter \"" + given + "\". Did you mean \"" + fullName(nearest) + "\"?");
}

// The key of ours that an ignored one is near to: by a slip in its letters, or by a prefix that is
// lacking or misspelt. Short names are near to everything, so they must match more closely.
std::optional<std::string> likelyMeaning(const std::vector<Key>& keys, const std::string& given) {
  const std::string spelt = canonical(given);
  const std::string prefix = spelt.substr(0, spelt.find(':') + 1);
  const auto isOurs = [&](Method method) { return prefixOf(method) == prefix; };
  if (prefix == "mlrsai:" || prefix == "frsai:" ||
      std::any_of(methods.begin(), methods.end(), isOurs))
    return std::nullopt;
  for (const Key& key : keys) {
    const std::size_t slips = key.name.size() < 4 ? 0 : key.name.size() < 7 ? 1 : 2;
    if (spelt.size() > fullName(key).size() + slips) continue;
    if (editDistance(spelt, key.name) <= slips ||
        editDistance(spelt, fullName(key)) <= (key.name.size() < 4 ? 1U : 2U)) {
      return fullName(key);
    }
  }
  return std::nullopt;
}

// YAML makes a bool of on and off.
std::string wordIn(const Teuchos::ParameterEntry& entry) {
  if (entry.isType<bool>()) return Teuchos::getValue<bool>(entry) ? "on" : "off";
  const std::string word = canonical(textIn(entry).value_or(""));
  return word == "true" ? "on" : word == "false" ? "off" : word;
}

double valueOf(const Parameters& owner, const Key& key, const std::string& given,
               const Teuchos::ParameterEntry& entry) {
  const std::string problem = "\"" + given + "\" is " + shown(entry) + ", but must be ";
  if (key.choices.empty()) {
    const auto value = numberIn(entry);
    if (value && *value >= key.least && *value <= key.most &&
        (!key.isWhole || *value == std::floor(*value))) {
      return *value;
    }
    refuse(owner, problem + (key.isWhole ? "a whole number" : "a number") + " from " +
                      shortest(key.least) + " to " + shortest(key.most) + ".");
  }
  const auto found = std::find(key.choices.begin(), key.choices.end(), wordIn(entry));
  if (found != key.choices.end()) return static_cast<double>(found - key.choices.begin());
  std::string list;
  for (const std::string& word : key.choices) list += (list.empty() ? "" : ", ") + word;
  refuse(owner, problem + "one of: " + list + ".");
}

// 0.3 as a float and 0.3 as a double are the same wish.
bool areSame(const Key& key, double a, double b) {
  return a == b || (!key.isWhole && std::abs(a - b) <= 1e-7 * std::abs(a));
}

Teuchos::ParameterList listOf(Parameters settings) {
  Teuchos::ParameterList list(nameOf(settings));
  for (const Key& key : keysOf(settings)) {
    const std::string name = fullName(key);
    const double value = key.get(settings);
    if (!key.choices.empty()) {
      list.set(name, key.choices[static_cast<int>(value)], key.documentation);
    } else if (key.isWhole) {
      list.set(name, static_cast<int>(value), key.documentation);
    } else {
      list.set(name, value, key.documentation);
    }
  }
  return list;
}

}  // namespace

std::string nameOf(Method method) {
  return method == Method::rsai ? "RSAI" : method == Method::spai ? "SPAI" : "PSAI";
}

std::optional<Method> methodNamed(const std::string& name) {
  for (const Method method : methods) {
    if (canonical(name) == canonical(nameOf(method))) return method;
  }
  return std::nullopt;
}

std::string nameOf(const Parameters& parameters) {
  if (parameters.form == Form::factored) return factoredName;
  return parameters.isMultilevel() ? multilevelName : nameOf(parameters.method);
}

bool isMultilevelName(const std::string& name) {
  return canonical(name) == canonical(multilevelName);
}

bool isFactoredName(const std::string& name) { return canonical(name) == canonical(factoredName); }

Parameters defaultsOf(Method method) {
  Parameters parameters;
  parameters.method = method;
  ColumnSettings& column = parameters.inverse.column;
  if (method == Method::psai) column.growth = GrowthRule::psai;
  if (method == Method::spai) {
    column.growth = GrowthRule::spai;
    column.dropRule = DropRule::none;
  }
  return parameters;
}

Parameters multilevelDefaults() {
  Parameters parameters;
  parameters.form = Form::multilevel;
  return parameters;
}

Parameters factoredDefaults() {
  Parameters parameters;
  parameters.form = Form::factored;
  parameters.inverse.column.epsilon = 0.1;
  parameters.inverse.column.lmax = 3;
  return parameters;
}

std::string keyThatGLacks(const Parameters& parameters) {
  Parameters own = parameters, defaults;
  for (const Key& key : keysOf(defaults)) {
    if (!setsG(key.name) && !areSame(key, key.get(own), key.get(defaults))) return fullName(key);
  }
  return {};
}

Teuchos::ParameterList validParameters(Method method) { return listOf(defaultsOf(method)); }

Teuchos::ParameterList validMultilevelParameters() { return listOf(multilevelDefaults()); }

Teuchos::ParameterList validFactoredParameters() { return listOf(factoredDefaults()); }

Teuchos::ParameterList validParametersOf(const Parameters& parameters) {
  if (parameters.form == Form::factored) return validFactoredParameters();
  return parameters.isMultilevel() ? validMultilevelParameters()
                                   : validParameters(parameters.method);
}

Teuchos::ParameterList paperParameters(Method method) {
  const std::string prefix = prefixOf(method) + " ";
  Teuchos::ParameterList list(nameOf(method));
  list.set(prefix + "epsilon", 0.3);
  if (method != Method::psai) list.set(prefix + "c", 3);
  list.set(prefix + "lmax", 10);
  list.set(prefix + "scaling", "none");
  list.set(prefix + "dense lines", "keep");
  return list;
}

Parameters withList(Parameters settings, const Teuchos::ParameterList& list) {
  const std::vector<Key> keys = keysOf(settings);
  std::map<const Key*, std::string> spellings;
  Parameters ofStratimikos;
  for (auto item = list.begin(); item != list.end(); ++item) {
    const std::string& given = list.name(item);
    const Key* const key = keyNamed(settings, keys, given);
    if (key == nullptr) {
      const auto meaning = list.entry(item).isList() ? std::nullopt : likelyMeaning(keys, given);
      if (meaning) settings.suspectKeys[given] = *meaning;
      continue;
    }
    const double value = valueOf(settings, *key, given, list.entry(item));
    // A default that Stratimikos filled in is no choice, unless it was edited in a saved list.
    const bool isFilledIn = list.entry(item).isDefault() && value == key->get(ofStratimikos);
    if (isFilledIn && (settings.form == Form::factored || key->prefix.empty())) continue;
    if (!isFilledIn) settings.levels.given.insert(key->name);
    const auto [earlier, isFirst] = spellings.emplace(key, given);
    if (!isFirst && !areSame(*key, key->get(settings), value)) {
      refuse(settings, "\"" + earlier->second + "\" is " + shown(list.getEntry(earlier->second)) +
                           ", but \"" + given + "\" is " + shown(list.entry(item)) +
                           ". They are one parameter: give only one of them.");
    }
    key->set(settings, value);
  }
  if (!settings.isMultilevel()) return settings;
  if (const auto* const entry = list.getEntryPtr(ofPartitioner)) {
    settings.userData.partitionerEquations =
        static_cast<int>(valueOf(settings, keys.back(), ofPartitioner, *entry));
  }
  settings.userData = withVectorsOf(list, settings.userData);
  return settings;
}

std::string describeSettings(const Parameters& settings) {
  Parameters copy = settings;
  std::string text;
  for (const Key& key : keysOf(settings)) {
    const double value = key.get(copy);
    text += (text.empty() ? "" : ", ") + key.name + ": " +
            (key.choices.empty() ? shortest(value) : key.choices[static_cast<int>(value)]);
  }
  if (!settings.isMultilevel()) return text;
  for (const char* name : {"epsilon", "c", "lmax", "max levels", "coarse size"}) {
    if (settings.levels.isGiven(name)) text.append(", ").append(name).append(" is given");
  }
  return text;
}

std::string shapingSettings(Parameters parameters) {
  parameters.levels.reuse = Reuse::none;
  return describeSettings(parameters);
}

bool wantsWhatWasKept(const Parameters& parameters, const std::string& lastSettings) {
  if (!parameters.isMultilevel())
    return parameters.inverse.initialPattern == InitialPattern::previous;
  // Patterns that were chosen under other settings would keep the new ones from holding.
  return parameters.levels.reuse == Reuse::pattern && shapingSettings(parameters) == lastSettings;
}

}  // namespace Ifpack2RSAI
