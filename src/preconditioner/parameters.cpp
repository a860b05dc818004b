#include "preconditioner/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

#include "preconditioner/parameter_values.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr const char* ofPartitioner = "partitioner: PDE equations";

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

bool setsG(const std::string& name) {
  return name == "epsilon" || name == "c" || name == "lmax" || name == "max column entries";
}

bool applies(const Parameters& parameters, const std::string& name) {
  if (parameters.form == Form::factored) return setsG(name);
  const Method method = parameters.method;
  if (name == "c") return method != Method::psai;
  return method != Method::spai || (name != "drop rule" && name != "drop tolerance");
}

template <class Field>
Key number(const char* name, Field field, double least, double most, const char* documentation) {
  using Value = std::decay_t<decltype(field(std::declval<Parameters&>()))>;
  return {name,
          documentation,
          [=](Parameters& s) { return static_cast<double>(field(s)); },
          [=](Parameters& s, double value) { field(s) = static_cast<Value>(value); },
          {},
          std::is_integral_v<Value>,
          least,
          most};
}

/// The choices are in the order of the enumeration.
template <class Field>
Key choice(const char* name, Field field, std::vector<std::string> choices,
           const char* documentation) {
  using Value = std::decay_t<decltype(field(std::declval<Parameters&>()))>;
  return {
      name, documentation, [=](Parameters& s) { return static_cast<int>(field(s)); },
      [=](Parameters& s, double value) { field(s) = static_cast<Value>(static_cast<int>(value)); },
      std::move(choices)};
}

std::string prefixOf(Method method) { return canonical(nameOf(method)) + ":"; }

#define FIELD(path) ([](Parameters & s) -> auto& { return s.path; })

std::vector<Key> keysOf(const Parameters& parameters) {
  const Method method = parameters.method;
  constexpr double huge = 1e300;
  std::vector<Key> keys = {
      number("epsilon", FIELD(inverse.column.epsilon), 0, 1,
             "A column is done at this residual norm."),
      number("c", FIELD(inverse.column.c), 1, 1e6,
             method == Method::spai ? "Indices added to a column in each loop."
                                    : "Dominant residual entries used in each loop."),
      number("lmax", FIELD(inverse.column.lmax), 0, 1e6,
             "Most loops for a column; 0 solves on the initial pattern."),
      choice("drop rule", FIELD(inverse.column.dropRule), {"adaptive", "fixed", "none"},
             "Which entries leave a column after each solve: adaptive (the paper's rule), fixed "
             "(those up to the drop tolerance), or none."),
      number("drop tolerance", FIELD(inverse.column.dropTolerance), 0, huge,
             "The threshold of the fixed drop rule."),
      number("max column entries", FIELD(inverse.column.maxEntries), 1, 50000,
             "A column stops growing at this many entries; the statistics count those that do."),
      choice("scaling", FIELD(inverse.scaling), {"equilibrate", "none"},
             "equilibrate or none. Epsilon and dropping apply to the scaled matrix; M is always "
             "an inverse of the caller's A."),
      choice("dense lines", FIELD(inverse.denseLines), {"auto", "guard", "split", "keep"},
             "For rows and columns over ten times the mean length: guard limits what they add, "
             "split takes them out and joins them back in apply(), auto chooses, and keep treats "
             "them as any other."),
      choice("rescue", FIELD(inverse.rescue), {"auto", "on", "off"},
             "on lets slow columns grow by their most profitable indices, tries a doubtful M in a "
             "short solve, and mends it if that fails. auto is on unless scaling is none."),
      choice("filter", FIELD(inverse.filter), {"auto", "on", "off"},
             "on does less: the columns pass over the smallest entries of A, take only the larger "
             "entries of a dominant row, and drop once, and more. auto is on where scaling is on "
             "and the drop rule is adaptive."),
      choice("initial pattern", FIELD(inverse.initialPattern),
             {"identity", "matrix", "transpose", "previous"},
             "The pattern that M starts from: identity, matrix (that of A), transpose, or previous "
             "(that of the last compute())."),
      choice("side", FIELD(inverse.side), {"right", "left"},
             "right minimises ||AM - I||, and left ||MA - I||."),
      choice("kernel", FIELD(inverse.column.kernel), {"fast", "reference"},
             "The least-squares solver: fast, or reference (a fresh LAPACK QR in each loop)."),
  };
  const auto doesNotApply = [&](const Key& key) { return !applies(parameters, key.name); };
  keys.erase(std::remove_if(keys.begin(), keys.end(), doesNotApply), keys.end());
  if (parameters.form == Form::factored) {
    keys.push_back(
        {"initial pattern",
         "The pattern that G starts from: identity, or previous (that of the last compute()).",
         [](Parameters& s) { return s.inverse.initialPattern == InitialPattern::previous ? 1 : 0; },
         [](Parameters& s, double value) {
           s.inverse.initialPattern =
               value > 0 ? InitialPattern::previous : InitialPattern::identity;
         },
         {"identity", "previous"}});
  }
  for (Key& key : keys)
    key.prefix = parameters.form == Form::factored ? "frsai:" : prefixOf(method);
  if (!parameters.isMultilevel()) return keys;
  for (Key key : {
           choice("method", FIELD(levels.method), {methodNames.begin(), methodNames.end()},
                  "auto tries those that suit A, and keeps the best. Any other is built with no "
                  "trial."),
           number("max levels", FIELD(levels.maxLevels), 1, 100,
                  "Most levels, the finest included; 1 is RSAI."),
           number("coarse size", FIELD(levels.coarseSize), 1, 2000,
                  "A level of at most this many rows is the last, and is solved directly."),
           choice("reuse", FIELD(levels.reuse), {"none", "pattern"},
                  "pattern keeps the aggregates, the transfers and the patterns of the last "
                  "compute(), for a matrix whose values have changed."),
           choice("symmetric", FIELD(levels.symmetric), {"auto", "on", "off"},
                  "on makes the cycle symmetric and definite, as CG needs, and refuses any other "
                  "matrix. auto does so where A is."),
           choice("trials", FIELD(levels.trials), {"on", "off"},
                  "off builds the levels and runs no check on them."),
           choice("direct", FIELD(levels.direct), {"auto", "off"},
                  "auto lets a sparse direct solver take the whole matrix, where the other methods "
                  "fail or promise to cost more."),
       }) {
    key.prefix = "mlrsai:";
    keys.push_back(key);
  }
  keys.push_back(number("number of equations", FIELD(userData.equations), 0, 1000,
                        "The unknowns of a node, which stand next to each other; 0 detects them."));
  return keys;
}

#undef FIELD

std::string fullName(const Key& key) {
  return key.prefix.empty() ? key.name : key.prefix + " " + key.name;
}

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
