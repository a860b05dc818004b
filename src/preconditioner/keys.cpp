#include "preconditioner/keys.hpp"

#include <algorithm>

#include "preconditioner/parameter_values.hpp"

namespace Ifpack2RSAI {
namespace {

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

}  // namespace

bool setsG(const std::string& name) {
  return name == "epsilon" || name == "c" || name == "lmax" || name == "max column entries";
}

bool applies(const Parameters& parameters, const std::string& name) {
  if (parameters.form == Form::factored) return setsG(name);
  const Method method = parameters.method;
  if (name == "c") return method != Method::psai;
  return method != Method::spai || (name != "drop rule" && name != "drop tolerance");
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

}  // namespace Ifpack2RSAI
