#pragma once

#include "multilevel/coarsening/aggregates.hpp"
#include "multilevel/coarsening/constants.hpp"
#include "multilevel/unknowns.hpp"
#include "prepare/dense_guard.hpp"
#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

/// Of the unknowns and ghosts, where `right` is the near-null vector. Collective.
template <class Scalar>
Array<Role> rolesOf(const SquareMatrix<Scalar>& matrix, const Array<double>& right) {
  const SquareLines<Scalar>& A = matrix;
  auto role = allocate<Role>("roles", matrix.numbering.size());
  const Index denseLength = LineLengths(matrix.n, matrix.nnz).dense;
  forEach(
      "findRoles", matrix.count(), KOKKOS_LAMBDA(Index i) {
        const Line<Scalar> row = A.rows[i];
        const double own = magnitude(A.diagonal(i)) * right(i);
        double all = 0;
        for (Index t = 0; t < row.length; ++t) all += magnitude(row.value[t]) * right(row.index[t]);
        role(i) =
            own > 0 && all - own > coarsening::dominatedShare * own ? Role::member : Role::none;
        if (max(row.length, A.columns[i].length) > denseLength) role(i) = Role::alone;
      });
  matrix.halo.update(role);
  return role;
}

/// The weights max(0, -s_ij) + max(0, -s_ji) of S = diag(left) A diag(right) within each field,
/// where each row is turned to have a positive diagonal.
template <class Scalar>
Couplings couplingsOf(const SquareMatrix<Scalar>& matrix, const SmoothVectors& near,
                      const Array<Role>& role, const Table<int>& field) {
  const SquareLines<Scalar>& A = matrix;

  const auto writeLine = KOKKOS_LAMBDA(Index i, LineWriter<double> & line) {
    if (role(i) != Role::member) return;
    const auto weightOf = [&](Index from, Index to, const Scalar& a) {
      return max(0.0,
                 -realPart(inversePhase(A.diagonal(from)) * a) * near.right(to) * near.left(from));
    };
    line.add(i, -2 * (magnitude(A.diagonal(i)) * near.right(i) * near.left(i)));
    A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
      const double both = weightOf(i, j, out) + weightOf(j, i, in);
      if (both > 0 && role(j) == Role::member && (field.width == 0 || *field[i] == *field[j]))
        line.add(j, both);
    });
  };
  const auto boundOf = KOKKOS_LAMBDA(Index i) { return A.mostNeighbours(i); };
  return {matrix.numbering, matrix.halo,
          writtenLines<double>("couplings", matrix.count(), boundOf, writeLine), role};
}

}  // namespace Ifpack2RSAI
