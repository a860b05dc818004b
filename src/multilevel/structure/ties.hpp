#pragma once

// A tie is a constraint row with an unknown of its own, its follower, which no other tie holds.
// Contact, periodic walls and rigid links have them.

#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
KOKKOS_FUNCTION bool isTie(const SquareLines<Scalar>& A, Index i) {
  return A.diagonal(i) == Scalar(0);
}

/// Whether some row that is not empty has a zero diagonal. Collective.
template <class Scalar>
bool hasMultipliers(const SquareMatrix<Scalar>& matrix) {
  const SquareLines<Scalar>& A = matrix;
  return onAnyRank(matrix.comm(), anyOf(
                                      "ties::find", matrix.count(), KOKKOS_LAMBDA(Index i) {
                                        return isTie(A, i) && A.rows[i].length > 0;
                                      }));
}

/// Whether A = [K C^H; -C 0] with a Hermitian K, but for rounding and the columns of fixed
/// unknowns. Collective.
template <class Scalar>
bool hasNegatedConstraints(const SquareMatrix<Scalar>& matrix) {
  const SquareLines<Scalar>& A = matrix;
  const auto differs = KOKKOS_LAMBDA(Index i) {
    bool found = false;
    A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
      const Scalar mirrored = isTie(A, i) || isTie(A, j) ? -conjugate(in) : conjugate(in);
      const double unit = max<double>(
          magnitude(out),
          std::sqrt(static_cast<double>(magnitude(A.diagonal(i))) * magnitude(A.diagonal(j))));
      found |= out != Scalar(0) && in != Scalar(0) && magnitude(out - mirrored) > 1e-6 * unit;
    });
    return found;
  };
  return !onAnyRank(matrix.comm(), anyOf("ties::mirror", matrix.count(), differs));
}

/// For each own tie its follower, for each own follower its tie, and else noIndex. None unless
/// there are rows with a zero diagonal, and each that is not empty has a follower. Collective.
template <class Scalar>
std::optional<Array<Index>> partnersOf(const SquareMatrix<Scalar>& matrix) {
  // A follower with a smaller share of its tie's largest entry would magnify the others.
  constexpr double leastShare = 0.5;
  const SquareLines<Scalar>& A = matrix;
  const Index count = matrix.count(), size = matrix.numbering.size();
  if (!hasMultipliers(matrix)) return std::nullopt;
  const auto ties = tabulated<int>(
      "ties::count", size, KOKKOS_LAMBDA(Index j) {
        const Line<Scalar> column = j < count && !isTie(A, j) ? A.columns[j] : Line<Scalar>{};
        int found = 0;
        for (Index t = 0; t < column.length; ++t) found += isTie(A, column.index[t]) ? 1 : 0;
        return found;
      });
  matrix.halo.update(ties);

  auto partner = filled("ties::partners", count, noIndex);
  const auto chosen = filled("ties::chosen", size, GlobalIndex{smallestValue<GlobalIndex>});
  const bool isAnyLeft = anyOf(
      "ties::choose", count, KOKKOS_LAMBDA(Index c) {
        const Line<Scalar> row = A.rows[c];
        if (!isTie(A, c) || row.length == 0) return false;
        double largest = 0, best = 0;
        for (Index t = 0; t < row.length; ++t) {
          const Index j = row.index[t];
          if (isTie(A, j)) return true;
          const double entry = magnitude(row.value[t]);
          largest = max(largest, entry);
          if (ties(j) != 1 || entry < best) continue;
          best = entry;
          partner(c) = j;
          chosen(c) = A.globalOf(j);
        }
        return best < leastShare * largest;
      });
  if (onAnyRank(matrix.comm(), isAnyLeft)) return std::nullopt;
  matrix.halo.update(chosen);
  forEach(
      "ties::follow", count, KOKKOS_LAMBDA(Index j) {
        const Line<Scalar> column = ties(j) == 1 ? A.columns[j] : Line<Scalar>{};
        for (Index t = 0; t < column.length; ++t) {
          if (chosen(column.index[t]) == A.globalOf(j)) partner(j) = column.index[t];
        }
      });
  return partner;
}

/// The entry of a line at j, which must be there.
template <class Scalar>
KOKKOS_FUNCTION Scalar entryFor(const Line<Scalar>& line, Index j) {
  Index t = 0;
  while (line.index[t] != j) ++t;
  return line.value[t];
}

}  // namespace Ifpack2RSAI
