#include "preconditioner/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <stdexcept>
#include <vector>

#include "preconditioner/parameter_values.hpp"

namespace Ifpack2RSAI {
namespace {

/// One parameter. Its value is held as a number: a choice is its place in `choices`.
struct Key {
  std::string name;
  std::string documentation;
  std::function<double(Settings&)> get;
  std::function<void(Settings&, double)> set;
  std::vector<std::string> choices;
  bool isWhole = false;
  double least = 0;
  double most = 0;
};

bool applies(Method method, const std::string& name) {
  if (name == "c") return method != Method::psai;
  return method != Method::spai || (name != "drop rule" && name != "drop tolerance");
}

template <class Field>
Key number(const char* name, Field field, double least, double most, const char* documentation) {
  using Value = std::decay_t<decltype(field(std::declval<Settings&>()))>;
  return {name,
          documentation,
          [=](Settings& s) { return static_cast<double>(field(s)); },
          [=](Settings& s, double value) { field(s) = static_cast<Value>(value); },
          {},
          std::is_integral_v<Value>,
          least,
          most};
}

/// The choices are in the order of the enumeration.
template <class Field>
Key choice(const char* name, Field field, std::vector<std::string> choices,
           const char* documentation) {
  using Value = std::decay_t<decltype(field(std::declval<Settings&>()))>;
  return {
      name, documentation, [=](Settings& s) { return static_cast<int>(field(s)); },
      [=](Settings& s, double value) { field(s) = static_cast<Value>(static_cast<int>(value)); },
      std::move(choices)};
}

#define FIELD(path) ([](Settings & s) -> auto& { return s.path; })

std::vector<Key> keysOf(Method method) {
  constexpr double huge = 1e300;
  std::vector<Key> keys = {
      number("epsilon", FIELD(column.epsilon), 0, 1, "A column is done at this residual norm."),
      number("c", FIELD(column.c), 1, 1e6,
             method == Method::spai ? "Indices added to a column in each loop."
                                    : "Dominant residual entries used in each loop."),
      number("lmax", FIELD(column.lmax), 0, 1e6,
             "Most loops for a column; 0 solves on the initial pattern."),
      choice("drop rule", FIELD(column.dropRule), {"adaptive", "fixed", "none"},
             "Which entries leave a column after each solve: adaptive (the paper's rule), fixed "
             "(those up to the drop tolerance), or none."),
      number("drop tolerance", FIELD(column.dropTolerance), 0, huge,
             "The threshold of the fixed drop rule."),
      number("max column entries", FIELD(column.maxEntries), 1, 50000,
             "A column stops growing at this many entries; the statistics count those that do."),
      choice("scaling", FIELD(scaling), {"equilibrate", "none"},
             "equilibrate or none. Epsilon and dropping apply to the scaled matrix; M is always "
             "an inverse of the caller's A."),
      choice("dense lines", FIELD(denseLines), {"auto", "guard", "split", "keep"},
             "For rows and columns over ten times the mean length: guard limits what they add, "
             "split takes them out and joins them back in apply(), auto chooses, and keep treats "
             "them as any other."),
      choice("rescue", FIELD(rescue), {"auto", "on", "off"},
             "on lets slow columns grow by their most profitable indices, tries a doubtful M in a "
             "short solve, and makes it denser if that fails. auto is on unless scaling is none."),
      choice("filter", FIELD(filter), {"auto", "on", "off"},
             "on does less: the columns pass over the smallest entries of A, take only the larger "
             "entries of a dominant row, and drop once, and more. auto is on where scaling is on "
             "and the drop rule is adaptive."),
      choice("initial pattern", FIELD(initialPattern),
             {"identity", "matrix", "transpose", "previous"},
             "The pattern that M starts from: identity, matrix (that of A), transpose, or previous "
             "(that of the last compute())."),
      choice("side", FIELD(side), {"right", "left"},
             "right minimises ||AM - I||, and left ||MA - I||."),
      choice("kernel", FIELD(column.kernel), {"fast", "reference"},
             "The least-squares solver: fast, or reference (a fresh LAPACK QR in each loop)."),
  };
  const auto doesNotApply = [&](const Key& key) { return !applies(method, key.name); };
  keys.erase(std::remove_if(keys.begin(), keys.end(), doesNotApply), keys.end());
  return keys;
}

#undef FIELD

std::string prefixOf(Method method) { return canonical(nameOf(method)) + ":"; }

std::string fullName(Method method, const Key& key) { return prefixOf(method) + " " + key.name; }

[[noreturn]] void refuse(Method method, const std::string& cause) {
  throw std::invalid_argument("Ifpack2::" + nameOf(method) + ": " + cause);
}

// Null for a key that is meant for some other preconditioner.
const Key* keyNamed(Method method, const std::vector<Key>& keys, const std::string& given) {
  const std::string prefix = prefixOf(method);
  std::string name = canonical(given);
  const bool isPrefixed = name.rfind(prefix, 0) == 0;
  if (isPrefixed) {
    name = canonical(name.substr(prefix.size()));
  } else if (name != "epsilon" && name != "c" && name != "lmax" && name != "drop rule") {
    return nullptr;
  }
  const auto nearest = std::min_element(keys.begin(), keys.end(), [&](const Key& a, const Key& b) {
    // An abbreviation is nearer than its missing letters suggest.
    const auto distance = [&](const Key& key) {
      const bool isPart = key.name != name && name.size() > 2 && key.name.find(name) != name.npos;
      return isPart ? 1 : editDistance(name, key.name);
    };
    return distance(a) < distance(b);
  });
  if (nearest->name == name) return &*nearest;
  if (!isPrefixed) return nullptr;
  if (!applies(method, name)) refuse(method, "\"" + given + "\" does not apply to this method.");
  refuse(method, "unknown parameter \"" + given + "\". Did you mean \"" +
                     fullName(method, *nearest) + "\"?");
}

double valueOf(Method method, const Key& key, const std::string& given,
               const Teuchos::ParameterEntry& entry) {
  const std::string problem = "\"" + given + "\" is " + shown(entry) + ", but must be ";
  if (key.choices.empty()) {
    const auto value = numberIn(entry);
    if (value && *value >= key.least && *value <= key.most &&
        (!key.isWhole || *value == std::floor(*value))) {
      return *value;
    }
    refuse(method, problem + (key.isWhole ? "a whole number" : "a number") + " from " +
                       shortest(key.least) + " to " + shortest(key.most) + ".");
  }
  const auto found =
      std::find(key.choices.begin(), key.choices.end(), canonical(textIn(entry).value_or("")));
  if (found != key.choices.end()) return static_cast<double>(found - key.choices.begin());
  std::string list;
  for (const std::string& word : key.choices) list += (list.empty() ? "" : ", ") + word;
  refuse(method, problem + "one of: " + list + ".");
}

// 0.3 as a float and 0.3 as a double are the same wish.
bool areSame(const Key& key, double a, double b) {
  return a == b || (!key.isWhole && std::abs(a - b) <= 1e-7 * std::abs(a));
}

Teuchos::ParameterList listOf(Method method, Settings settings) {
  Teuchos::ParameterList list(nameOf(method));
  for (const Key& key : keysOf(method)) {
    const std::string name = fullName(method, key);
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

Settings defaultSettings(Method method) {
  Settings settings;
  if (method == Method::psai) settings.column.growth = GrowthRule::psai;
  if (method == Method::spai) {
    settings.column.growth = GrowthRule::spai;
    settings.column.dropRule = DropRule::none;
  }
  return settings;
}

Teuchos::ParameterList validParameters(Method method) {
  return listOf(method, defaultSettings(method));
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

Settings withParameters(Method method, Settings settings, const Teuchos::ParameterList& list) {
  const std::vector<Key> keys = keysOf(method);
  std::map<const Key*, std::string> spellings;
  for (auto item = list.begin(); item != list.end(); ++item) {
    const std::string& given = list.name(item);
    const Key* const key = keyNamed(method, keys, given);
    if (key == nullptr) continue;
    const double value = valueOf(method, *key, given, list.entry(item));
    const auto [earlier, isFirst] = spellings.emplace(key, given);
    if (!isFirst && !areSame(*key, key->get(settings), value)) {
      refuse(method, "\"" + earlier->second + "\" is " + shown(list.getEntry(earlier->second)) +
                         ", but \"" + given + "\" is " + shown(list.entry(item)) +
                         ". They are one parameter: give only one of them.");
    }
    key->set(settings, value);
  }
  return settings;
}

std::string describeSettings(Method method, const Settings& settings) {
  Settings copy = settings;
  std::string text;
  for (const Key& key : keysOf(method)) {
    const double value = key.get(copy);
    text += (text.empty() ? "" : ", ") + key.name + ": " +
            (key.choices.empty() ? shortest(value) : key.choices[static_cast<int>(value)]);
  }
  return text;
}

}  // namespace Ifpack2RSAI
