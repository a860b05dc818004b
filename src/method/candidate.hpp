#pragma once

// What the methods and the loop that tries them hand to each other.

#include "method/analysis.hpp"
#include "multilevel/hierarchy.hpp"

namespace Ifpack2RSAI {

/// From worst to best.
enum class Grade { none, failed, unproven, slow, good };

struct Verdict {
  Grade grade = Grade::unproven;
  double promisedWork = HUGE_VAL;  ///< Of a solve with it, as far as a trial tells.
  double residual = 1;             ///< The least in that trial.
  bool isCutShort = false;         ///< Whether it failed only by a slow start.
};

/// A preconditioner that MLRSAI could return.
template <class Crs>
struct Candidate {
  MethodId method;
  Stages<Crs> stages;
  Statistics ofFinest;  ///< Of the finest M or G, where there is one.
  Verdict verdict = {};
  /// Where it takes A for something else than the analysis did.
  std::optional<Statistics::Structure> structure = {};

  const LevelInverse<Crs>& first() const { return stages.front().inverse; }
};

/// What came of one method.
template <class Crs>
struct Attempt {
  std::optional<Candidate<Crs>> candidate = {};
  std::string reason = {};  ///< Why it gave nothing, or failed; or why it is enough.
  Costs costs = {};
  std::optional<LevelInverse<Crs>> smoother = {};  ///< Of the finest level, for later methods.
  std::optional<Defect> defect = {};               ///< Where A turned out not to be definite.
  /// What the sparse LU would cost, where it was not allowed that much; or infinity, if it cannot
  /// be had at all.
  std::optional<double> directWork = {};
  bool isSingular = false;        ///< Whether the sparse LU found A so.
  bool hasRescuedInFull = false;  ///< Whether RSAI had all that was left of the budget.
};

/// Where the loop stands.
template <class Crs>
struct Standing {
  Budget budget;
  std::optional<Candidate<Crs>> best = {};
  std::optional<LevelInverse<Crs>> smoother = {};
  std::optional<Defect> defect = {};
  std::optional<double> directWork = {};
  std::string whyNotDirect = {};
  bool isSingular = false;
  bool hasRescuedInFull = false;
  std::vector<std::string> reasons = {};
  Costs costs = {};

  Grade grade() const { return best ? best->verdict.grade : Grade::none; }
};

/// How much of the budget a method may take.
enum class Share {
  little,       ///< About what building levels does.
  belowDirect,  ///< A quarter of what the sparse LU would, which is surer to succeed.
  all
};

/// One entry of the list of methods.
struct Step {
  MethodId method;
  Grade unless = Grade::good;  ///< It is passed over if the best so far has this grade, or better.
  Share share = Share::all;
};

}  // namespace Ifpack2RSAI
