#pragma once

// The rows of a saddle point that constrain the others. All functions are collective.

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"
#include "multilevel/unknowns.hpp"

namespace Ifpack2RSAI {

/// What eliminating the chosen neighbours would add to a_ii, as a share of the result: near 1 in a
/// constraint row, and 0 where it would take away. No scaling of rows or columns changes that.
template <class Scalar, class IsChosen>
KOKKOS_FUNCTION double schurShare(const SquareLines<Scalar>& A, Index i, const IsChosen& isChosen) {
  using Value = Wide<Scalar>;
  Value added(0);
  A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
    if (isChosen(j) && A.diagonal(j) != Scalar(0))
      added -= Value(out) / Value(A.diagonal(j)) * Value(in);
  });
  if (A.diagonal(i) == Scalar(0)) return added == Value(0) ? 0 : 1;
  const double ratio = realPart(added / Value(A.diagonal(i)));
  return ratio > 0 ? 1 / (1 + 1 / ratio) : 0;
}

/// Marks the unknowns and ghosts whose diagonal is zero or has the rarer sign, and that are coupled
/// to the others as a constraint is.
template <class Scalar>
Array<int> constraintsByDiagonal(const SquareMatrix<Scalar>& matrix) {
  const SquareLines<Scalar>& A = matrix;
  const std::int64_t balance = sumOf(
      "countSigns", matrix.count(), KOKKOS_LAMBDA(Index i) {
        const double diagonal = realPart(A.diagonal(i));
        return A.rows[i].length < 2 ? 0 : (diagonal > 0 ? 1 : 0) - (diagonal < 0 ? 1 : 0);
      });
  const double sign = sumOverRanks(matrix.comm(), balance) < 0 ? -1 : 1;
  auto isConstraint = tabulated<int>(
      "findConstraints", matrix.numbering.size(), KOKKOS_LAMBDA(Index i) {
        const auto isUsual = [&](Index j) { return sign * realPart(A.diagonal(j)) > 0; };
        return i < A.rows.count() && !isUsual(i) && schurShare(A, i, isUsual) > 0;
      });
  matrix.halo.update(isConstraint);
  return isConstraint;
}

/// Marks the own unknowns of the field that is coupled to the others most like a constraint, if any
/// is. That finds a pressure whose stabilisation gave it the same sign as the velocities.
template <class Scalar>
void markConstraintField(const SquareMatrix<Scalar>& matrix, const Table<int>& ownFields,
                         const Array<Index>& sample, const Array<int>& isConstraint) {
  const SquareLines<Scalar>& A = matrix;
  const Table<int> field = matrix.halo.withGhosts(ownFields);
  const int last = maxOverRanks(matrix.comm(), largestOf<int>(
                                                   "countFields", matrix.count(),
                                                   KOKKOS_LAMBDA(Index i) { return *field[i]; }));
  int best = -1;
  double most = structure::constraintShare;
  for (int f = 0; f <= last && last < 4 * structure::largestBlock; ++f) {
    const double share = sampleMean(
        matrix.comm(), sample, KOKKOS_LAMBDA(Index i) {
          if (*field[i] != f || A.rows[i].length < 2) return -1.0;
          return schurShare(A, i, [&](Index j) { return *field[j] != f; });
        });
    if (share >= most) best = f;
    most = std::max(most, share);
  }
  forEach(
      "markField", best >= 0 ? matrix.count() : 0,
      KOKKOS_LAMBDA(Index i) { isConstraint(i) |= *field[i] == best ? 1 : 0; });
}

inline std::int64_t countMarked(const Array<int>& isMarked, const Numbering& rows) {
  return sumOverRanks(rows.comm(), sumOf(
                                       "countMarked", rows.ownCount(),
                                       KOKKOS_LAMBDA(Index i) { return isMarked(i); }));
}

/// The fields of a saddle point, in which a constraint's is negative. The field of a constraint is
/// told apart from others only if the fields were given.
inline Table<int> saddleFields(const Array<int>& isConstraint, const Table<int>& field,
                               bool areGiven, Index count) {
  return {1, tabulated<int>(
                 "saddleFields", count, KOKKOS_LAMBDA(Index i) {
                   const int own = field.width > 0 ? *field[i] : 0;
                   return isConstraint(i) == 0 ? own : areGiven ? -1 - own : -1;
                 })};
}

}  // namespace Ifpack2RSAI
