#pragma once

// The kernels by which hints are copied, checked and tidied.

#include <numeric>

#include "core/table.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// Copies a vector into one column of a table, with each entry for `repeats` rows in turn. Returns
/// an entry that is not finite, or noIndex.
template <class T, class View>
Index copyColumn(const View& values, Index repeats, const Table<T>& table, Index column) {
  return largestOf<Index>(
      "copyHint", static_cast<Index>(values.size()),
      KOKKOS_LAMBDA(Index i) {
        for (Index r = 0; r < repeats; ++r) table[i * repeats + r][column] = T(values(i));
        return isFinite(Wide<T>(values(i))) ? noIndex : i;
      },
      noIndex);
}

/// How many rows of a table are the same as the one before.
inline std::int64_t repeatedRows(const Table<double>& x, Index count) {
  return sumOf(
      "coordinates::repeats", x.width > 0 ? count : 0, KOKKOS_LAMBDA(Index i) {
        bool isSame = i > 0;
        for (Index d = 0; d < x.width && isSame; ++d) isSame = x[i][d] == x[i - 1][d];
        return isSame;
      });
}

inline Table<double> withoutColumn(const Table<double>& x, Index count, Index gone) {
  const Index width = x.width - 1;
  return {width, tabulated<double>(
                     "Coordinates", Offset{1} * count * width, KOKKOS_LAMBDA(Offset v) {
                       const auto d = static_cast<Index>(v % width);
                       return x[static_cast<Index>(v / width)][d < gone ? d : d + 1];
                     })};
}

/// Divides a column by its largest entry, so that its units do not count, and returns that. One
/// whose largest is `negligible` or less becomes zero. Collective.
template <class Value>
double normalizeColumn(const Table<Value>& B, Index m, Index count, const Comm& comm,
                       double negligible = 0) {
  const double largest = maxOverRanks(
      comm, largestOf<double>(
                "nullSpace::size", count, KOKKOS_LAMBDA(Index i) { return magnitude(B[i][m]); }));
  forEach(
      "nullSpace::scale", count,
      KOKKOS_LAMBDA(Index i) { B[i][m] = largest > negligible ? B[i][m] / largest : Value(0); });
  return largest;
}

/// Takes out of each column its parts along those before it, by Gram and Schmidt's method, twice.
/// Else a rotation about a far origin would be lost in a translation. The largest entry of each
/// column is 1 before and after, unless nothing is left of it. Collective.
template <class Value>
void orthogonalize(const Table<Value>& B, Index count, const Comm& comm) {
  constexpr Offset parts = isComplex<Value> ? 2 : 1;
  for (Index m = 1; m < B.width; ++m) {
    for (int pass = 0; pass < 2; ++pass) {
      std::vector<Value> products;  // For each earlier column: with column m, and with itself.
      for (Index l = 0; l < m; ++l) {
        for (const Index other : {m, l}) {
          products.push_back(totalOf<Sum<Value>>(
                                 "nullSpace::products", count,
                                 KOKKOS_LAMBDA(Index i, Sum<Value> & sum) {
                                   sum.value += conjugate(B[i][l]) * B[i][other];
                                 })
                                 .value);
        }
      }
      std::vector<double*> sums(parts * products.size());
      std::iota(sums.begin(), sums.end(), reinterpret_cast<double*>(products.data()));
      reduceInPlace(comm, Teuchos::REDUCE_SUM, sums);
      const Array<Value> known = toArray(products);
      forEach(
          "nullSpace::subtract", count, KOKKOS_LAMBDA(Index i) {
            for (Offset l = 0; 2 * l < known.size(); ++l) {
              if (known(2 * l + 1) != Value(0))
                B[i][m] -= known(2 * l) / known(2 * l + 1) * B[i][l];
            }
          });
    }
    normalizeColumn(B, m, count, comm, 1e-13);
  }
}

/// A row with a negative field, or noIndex.
inline Index negativeFieldIn(const Table<int>& fields) {
  return largestOf<Index>(
      "checkFields", sizeOf(fields.values),
      KOKKOS_LAMBDA(Index i) { return *fields[i] < 0 ? i : noIndex; }, noIndex);
}

}  // namespace Ifpack2RSAI
