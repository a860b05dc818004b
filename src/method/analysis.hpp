#pragma once

#include "method/budget.hpp"
#include "method/settings.hpp"
#include "multilevel/basis/gathering.hpp"
#include "multilevel/structure/structure.hpp"

namespace Ifpack2RSAI {

/// How the columns of a smoother grow.
struct Growth {
  double epsilon;
  int c, lmax;
  bool isSparing = false;
};

/// All that a method chooses its parts by. A refresh has no more.
struct Choices {
  Settings inverse;
  LevelSettings levels;
  Kind kind = Kind::other;
  std::int64_t entries = 0;  ///< Of the finest matrix.
  double sign = 1;           ///< Of a definite one.
  bool suitsG = true;        ///< Whether the user's keys allow for G as a smoother.
  bool isSlender = false;    ///< Whether its nodes have angles, as in a shell, a plate or a frame.

  /// Whether the user has set any of the three numbers of a Growth.
  bool isShaped() const {
    return levels.isGiven("epsilon") || levels.isGiven("c") || levels.isGiven("lmax");
  }

  /// The user's settings, with that growth for what they leave open.
  Settings grownBy(const Growth& growth) const {
    Settings settings = inverse;
    ColumnSettings& column = settings.column;
    if (!levels.isGiven("epsilon")) column.epsilon = growth.epsilon;
    if (!levels.isGiven("c")) column.c = growth.c;
    if (!levels.isGiven("lmax")) column.lmax = growth.lmax;
    column.isSparing = growth.isSparing;
    return settings;
  }
};

/// What A is. The methods start from this, and none changes it.
template <class Crs>
struct Analysis {
  Level<Crs> finest;
  Choices choices;
  Signs signs;
  Statistics::Structure structure;
  Hints<ScalarOf<Crs>> hints = {};
  Nodes nodes = {};

  const Comm& comm() const { return finest.lines.comm(); }
  /// Then it is its own last level.
  bool isSmall() const { return finest.lines.n <= choices.levels.coarseSize; }
  bool hasTrials() const {
    return choices.levels.trials == Trials::on && choices.levels.method == MethodId::automatic;
  }
};

/// Rows this long make the first loop of a column cost more than a whole column does elsewhere.
inline constexpr double longRow = 256;

/// The work of one loop on all columns, if it brings each to that size.
template <class Scalar>
double workOfColumns(const SquareMatrix<Scalar>& A, double size) {
  return workOfDenseMultiplyAdd * size * size / 2 *
         (size / 3 * static_cast<double>(A.n) + static_cast<double>(A.nnz));
}

template <class Scalar>
bool hasLongRows(const SquareMatrix<Scalar>& A) {
  return static_cast<double>(A.nnz) > longRow * static_cast<double>(A.n);
}

/// Eliminating such a row, or its unknown, would fill the matrix. Collective.
template <class Scalar>
bool hasDenseRows(const SquareMatrix<Scalar>& A) {
  return maxOverRanks(A.comm(), longestOf(A.rows)) > LineLengths(A.n, A.nnz).dense;
}

/// The unknowns that a named method needs, whatever A shows.
inline std::optional<Kind> kindFor(MethodId method) {
  if (method == MethodId::waves || method == MethodId::nodal) return Kind::nodal;
  if (method == MethodId::pairwise || method == MethodId::plainPairwise) return Kind::other;
  return std::nullopt;
}

/// `given` has the user's settings, and the sign. Collective.
template <class Crs>
Analysis<Crs> analysisOf(const SquareMatrix<ScalarOf<Crs>>& A, const MapPointer<Crs>& map,
                         const Hints<ScalarOf<Crs>>& hints, Symmetry symmetry,
                         const Choices& given) {
  const bool isDefinite = symmetry == Symmetry::definite;
  OrderedLevel<Crs> ordered{levelOf<Crs>(A, map, {}, isDefinite), hints};
  if (isDefinite && hasScatteredNodes(A, hints)) ordered = gatheredByNodes(ordered.level, hints);
  Level<Crs>& finest = ordered.level;
  const auto found =
      StructureSearch(finest.lines, ordered.hints, symmetry, kindFor(given.levels.method))
          .structure();
  finest.unknowns = found.unknowns;
  Choices choices{given.inverse, given.levels, found.kind,           A.nnz,
                  given.sign,    given.suitsG, found.signs.hasAngles};
  int& longest = choices.inverse.column.maxEntries;
  while (hasLongRows(A) && !choices.levels.isGiven("max column entries") && longest > 16 &&
         workOfColumns(A, longest) > Budget(A.nnz).allowed / 8)
    longest -= longest / 8;
  Statistics::Structure structure = found.report;
  structure.symmetric = isDefinite;
  structure.given = hints.names();
  return {finest, choices, found.signs, structure, ordered.hints, found.nodes};
}

}  // namespace Ifpack2RSAI
