#pragma once

// What the user is told of the choice.

#include "method/direct.hpp"

namespace Ifpack2RSAI {

inline std::string fallback(const std::string& what, const std::string& why) {
  return what + ": " + why + ".";
}

template <class Crs>
std::string titleOf(const Candidate<Crs>& chosen) {
  if (chosen.method == MethodId::direct) return "Sparse direct solver";
  if (chosen.method == MethodId::plainPairwise) return "Plain interpolation";
  if (chosen.method == MethodId::richSaddle) return "A richer smoother";
  return chosen.stages.size() == 1 ? "One level"
                                   : std::string("The levels of \"") + nameOf(chosen.method) + '"';
}

template <class Crs>
std::string whyNotDirect(const Analysis<Crs>& analysis, const Standing<Crs>& standing) {
  if (!standing.whyNotDirect.empty()) return standing.whyNotDirect;
  if (!analysis.choices.levels.mayBeDirect()) return "the parameters forbid MLRSAI's own sparse LU";
  return hasSparseLU() ? "A is too large for MLRSAI's own sparse LU" : "this Trilinos has no KLU2";
}

template <class Crs>
std::vector<std::string> fallbacksOf(const Analysis<Crs>& analysis, const Standing<Crs>& standing,
                                     const Candidate<Crs>& chosen) {
  std::vector<std::string> texts;
  for (const std::string& reason : standing.reasons)
    texts.push_back(fallback(titleOf(chosen), reason));
  if (chosen.method == MethodId::direct && analysis.choices.levels.method == MethodId::automatic) {
    texts.push_back(fallback(
        titleOf(chosen), "KLU2's factors, with " + std::to_string(chosen.first().statistics.nnzM) +
                             " entries, cost less than the other methods would"));
  }
  if (chosen.verdict.grade == Grade::unproven && standing.isSingular)
    texts.push_back(fallback("Only for a consistent b", standing.whyNotDirect));
  if (chosen.verdict.grade > Grade::failed) return texts;
  const bool isSpent = standing.budget.left() == 0 || chosen.first().hasSpentItsShare;
  texts.push_back(
      fallback(isSpent ? "The best before the budget was spent" : "The best that was found",
               "no method passed its trial, and " + whyNotDirect(analysis, standing) +
                   ". Use a direct solver, such as MUMPS through Amesos2"));
  return texts;
}

}  // namespace Ifpack2RSAI
