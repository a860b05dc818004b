#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// An unknown that the application fixed by clearing its row, and a free row that refers to it.
///
/// A good preconditioner solves such rows exactly. If b is zero in all others, the residual is then
/// orthogonal to b after one step, and BiCGStab breaks down. A coupling of the size of rounding
/// error, from the free row to the fixed one, cures that.
struct Link {
  Index fixed, free;
  double weight;
};

/// Among the own unknowns of a matrix whose own row i and column i are one unknown. No unknown is
/// in two links: in each of a few rounds, a free row goes to the lowest fixed one that asks for it.
template <class Scalar>
Array<Link> linksOf(const Lines<Scalar>& rows, const Lines<Scalar>& columns) {
  constexpr int rounds = 3;
  constexpr Index unasked = largestValue<Index>, taken = -1;
  const Array<Index> fixed = indicesWhere(
      "findFixedRows", rows.count(), KOKKOS_LAMBDA(Index i) {
        return rows[i].length == 1 && rows[i].index[0] == i && columns[i].length > 1;
      });
  if (fixed.size() == 0) return {};
  const auto asker = filled("links::asker", rows.count(), unasked);
  const auto choice = filled("links::choice", fixed.size(), noIndex), mate = copyOf(choice);
  for (int round = 0; round < rounds; ++round) {
    forEach(
        "links::ask", sizeOf(fixed), KOKKOS_LAMBDA(Index f) {
          const Line<Scalar> column = columns[fixed(f)];
          choice(f) = noIndex;
          for (Index t = 0; t < column.length && mate(f) == noIndex && choice(f) == noIndex; ++t) {
            const Index j = column.index[t];
            if (j < rows.count() && rows[j].length > 1 && asker(j) != taken) choice(f) = j;
          }
          if (choice(f) != noIndex) Kokkos::atomic_fetch_min(&asker(choice(f)), f);
        });
    forEach(
        "links::take", sizeOf(fixed), KOKKOS_LAMBDA(Index f) {
          if (choice(f) != noIndex && asker(choice(f)) == f) asker(mate(f) = choice(f)) = taken;
        });
  }
  const Array<Index> linked = indicesWhere(
      "links::list", sizeOf(fixed), KOKKOS_LAMBDA(Index f) { return mate(f) != noIndex; });
  return tabulated<Link>(
      "links", sizeOf(linked), KOKKOS_LAMBDA(Index l) {
        const Index i = fixed(linked(l)), k = mate(linked(l));
        // The weight must be negligible beside the inverses of both rows.
        double largest = 1e-8 * magnitude(rows[i].value[0]);
        for (Index t = 0; t < rows[k].length; ++t)
          largest = max<double>(largest, magnitude(rows[k].value[t]));
        return Link{i, k, 100 * machineEpsilon<Real<Scalar>> / largest};
      });
}

}  // namespace Ifpack2RSAI
