#pragma once

// "ties": the first level eliminates the multipliers of a symmetric saddle point exactly, and
// "definite" takes the solid that is left.

#include "method/definite.hpp"
#include "multilevel/coarsening/tie_elimination.hpp"
#include "multilevel/smoother/tie_smoother.hpp"

namespace Ifpack2RSAI {

/// Whether hermitianSaddleOf() is likely to give a level. Collective.
template <class Scalar>
bool isHermitianButForSigns(const SquareMatrix<Scalar>& A) {
  return hermitianFormOf(A).A || hasNegatedConstraints(A);
}

/// With each row times the sign for its kind. Collective.
template <class Crs>
Level<Crs> withSigns(const Level<Crs>& level, double ofConstraints, double ofOthers) {
  using Scalar = ScalarOf<Crs>;
  const SquareLines<Scalar>& A = level.lines;
  const Lines<Scalar> signs = blockDiagonalOf<Scalar>({1, countingUpTo(A.rows.count())});
  forEach(
      "ties::signs", signs.count(), KOKKOS_LAMBDA(Index i) {
        signs.value(i) = times(Scalar(1), isTie(A, i) ? ofConstraints : ofOthers);
      });
  return scaledFromTheLeft(level, signs);
}

/// The level with the signs that make it Hermitian, and the diagonal of its solid positive; if
/// there are any. Collective.
template <class Crs>
std::optional<Level<Crs>> hermitianSaddleOf(Level<Crs> level) {
  auto form = hermitianFormOf(level.lines);
  if (!form.A && hasNegatedConstraints(level.lines)) {
    level = withSigns(level, -1, 1);
    form = hermitianFormOf(level.lines);
  }
  if (!form.A) return std::nullopt;
  return form.sign > 0 ? level : withSigns(level, -1, -1);
}

template <class Crs>
Parts<Crs> tiesParts(const Choices& choices) {
  return reducedTo<Crs>(definiteParts<Crs>(choices), std::make_shared<TieElimination<Crs>>(),
                        std::make_shared<TieSmoother<Crs>>());
}

/// For "penalty" too. It says nothing of a matrix that is not of their form, unless one is named.
/// Collective.
template <class Crs>
Attempt<Crs> constrainedLevels(MethodId method, const Analysis<Crs>& analysis,
                               const Parts<Crs>& parts) {
  const auto& A = analysis.finest.lines;
  const bool isTied = method == MethodId::ties;
  std::optional<Level<Crs>> finest;
  if (isTied ? partnersOf(A).has_value() : hasMultipliers(A) && !hasDenseRows(A))
    finest = hermitianSaddleOf(analysis.finest);
  if (!finest && analysis.choices.levels.method != method) return {};
  if (!finest) {
    return {{},
            isTied ? "A is not symmetric, or not each of its constraints has an unknown of its own"
                   : "A is not symmetric, has no constraint rows, or has a dense row"};
  }
  auto solid = StructureSearch(A, analysis.hints, Symmetry::none, Kind::nodal).structure();
  finest->unknowns = solid.unknowns;
  Attempt<Crs> attempt = levelsWith(method, *finest, parts);
  if (!attempt.candidate)
    return {{},
            '"' + std::string(nameOf(method)) +
                "\" found that A is not definite where its constraints hold",
            attempt.costs};
  solid.report.constraintRows = attempt.candidate->ofFinest.nnzM / (isTied ? 2 : 1);
  attempt.candidate->structure = solid.report;
  return attempt;
}

}  // namespace Ifpack2RSAI
