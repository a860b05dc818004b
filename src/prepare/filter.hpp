#pragma once

#include "prepare/normalization.hpp"

namespace Ifpack2RSAI {

/// Shorter columns stay whole: leaving entries out of them saves little, and it is there that a
/// tiny entry is most often all that keeps A from being singular.
inline constexpr Index longestUnfiltered = 12;

template <class Scalar>
struct Filtered {
  Lines<Scalar> rows;
  Lines<Scalar> columns;  ///< Of unit norm again.
  Array<double> norms;    ///< What they were divided by, in all.
};

/// A without the smallest entries of its long columns, which have unit norm. Collective.
///
/// Entries below `least` go, but where very many are so small, a column loses no more than
/// `mostLost` of its norm. The rows stay whole unless `withRows`.
template <class Scalar>
Filtered<Scalar> withoutSmallEntries(const DistributedMatrix<Scalar>& A, const Norms& norms,
                                     const Halo& columnHalo, double least, double mostLost,
                                     bool withRows) {
  using Size = Real<Scalar>;
  const Lines<Scalar>& whole = A.columns.lines;
  // The square of the smallest entry that each column keeps, and the norm that it has left.
  const auto bars = filled("filter::bars", A.columns.numbering.size(), Size(0));
  const auto left = filled("filter::norms", whole.count(), 1.0);
  const auto columns = allocateLines<Scalar>(
      "filtered", whole.count(), KOKKOS_LAMBDA(Index j) {
        const Line<Scalar> a = whole[j];
        if (a.length <= longestUnfiltered) return a.length;
        for (auto bar = static_cast<Size>(least * least);; bar /= 4) {
          Index kept = 0;
          Size lost = 0;
          for (Index t = 0; t < a.length; ++t) {
            const Size square = squared(a.value[t]);
            kept += square >= bar ? 1 : 0;
            lost += square * static_cast<Size>(square < bar);
          }
          if (lost > mostLost * mostLost) continue;
          bars(j) = bar;
          left(j) = std::sqrt(1 - lost);
          return kept;
        }
      });
  forEach(
      "filterColumns", whole.count(), KOKKOS_LAMBDA(Index j) {
        const auto factor = static_cast<Size>(1 / left(j));
        const Size bar = bars(j);
        copyKept(whole, j, columns,
                 [&](Index, Offset e) { return squared(whole.value(e)) >= bar; });
        for (Offset e = columns.start(j); e < columns.start(j + 1); ++e) {
          columns.value(e) *= factor;
        }
        left(j) *= norms.column(j);
      });
  const Lines<Scalar>& rows = A.rows.lines;
  if (!withRows) return {rows, columns, left};
  columnHalo.update(bars);
  return {filtered(
              rows, KOKKOS_LAMBDA(
                        Index, Offset e) { return squared(rows.value(e)) >= bars(rows.index(e)); }),
          columns, left};
}

}  // namespace Ifpack2RSAI
