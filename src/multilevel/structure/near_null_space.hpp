#pragma once

// Small tools for the near-null space and the fields of the finest level.

#include <bitset>

#include "multilevel/unknowns.hpp"
#include "sparse/square_matrix.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

/// The lowest and the highest value along an axis. Collective.
inline std::array<double, 2> rangeOf(const Table<double>& x, Index axis, Index count,
                                     const Comm& comm) {
  using Ends = Several<Largest<double>, 2>;
  auto ends = totalOf<Ends>(
      "findRange", count, KOKKOS_LAMBDA(Index i, Ends & total) {
        total.join({{{-x[i][axis]}, {x[i][axis]}}});
      });
  ends.reduceOverRanks(comm, Teuchos::REDUCE_MAX);
  return {-ends.each[0].value, ends.each[1].value};
}

/// B over sqrt(max |a_ii|), so that the sums of an aggregate's weighted squares cannot overflow.
/// Collective.
template <class Scalar>
Table<Wide<Scalar>> scaledToDiagonal(const Table<Wide<Scalar>>& B, const SquareMatrix<Scalar>& A) {
  const Array<Scalar>& diagonal = A.diagonal;
  const double largest = largestOf<double>(
      "largestDiagonal", A.count(), KOKKOS_LAMBDA(Index i) { return magnitude(diagonal(i)); });
  const double scale = 1 / std::sqrt(std::max(maxOverRanks(A.comm(), largest), 1e-300));
  return {B.width, tabulated<Wide<Scalar>>(
                       "nearNull", B.values.size(),
                       KOKKOS_LAMBDA(Offset v) { return B.values(v) * scale; })};
}

/// Of a table of one column. Collective.
template <class Value>
bool isPositive(const Table<Value>& b, const Numbering& rows) {
  return !onAnyRank(rows.comm(), anyOf(
                                     "checkSigns", rows.ownCount(), KOKKOS_LAMBDA(Index i) {
                                       return !(realPart(*b[i]) > 0) || imaginaryPart(*b[i]) != 0;
                                     }));
}

/// One bit for each field, as far as they go.
struct FieldSet {
  KOKKOS_FUNCTION void join(const FieldSet& other) { bits |= other.bits; }
  std::uint64_t bits = 0;
};

/// How many different fields there are. Collective.
inline std::int64_t fieldCount(const Table<int>& field, const Numbering& rows) {
  if (field.width == 0) return 1;
  auto present = totalOf<FieldSet>(
      "countFields", rows.ownCount(),
      KOKKOS_LAMBDA(Index i, FieldSet & set) { set.bits |= std::uint64_t{1} << (*field[i] & 63); });
  for (const FieldSet& other : gatherAll(rows.comm(), std::vector{present})) present.join(other);
  return static_cast<std::int64_t>(std::bitset<64>(present.bits).count());
}

}  // namespace Ifpack2RSAI
