#pragma once

// Row j of M holds the weights that M gives to column j of A. If all are negligible, M is singular,
// however small the residuals are, and no solve can reach x_j. Both functions are collective.

#include <algorithm>

#include "column/column_record.hpp"
#include "distributed/collective.hpp"
#include "distributed/line_tools.hpp"

namespace Ifpack2RSAI {

/// For columns of unit norm, where each row of the true inverse has a norm of at least 1.
inline constexpr double negligibleWeight = 1e-5;

/// Whether each m_k gives weight to column k of A. If so, all are used, and M need not be
/// transposed to see it.
template <class Scalar>
bool usesItsDiagonal(const Comm& comm, const Array<ColumnRecord<Scalar>>& columns,
                     const LocalMatrix<Scalar>& A) {
  const long long lacks = largestOf("usesItsDiagonal", sizeOf(columns), [&](Index k) {
    const Line<Scalar> m = columns(k).line();
    const Index j = A.columnOfRow(k);
    const auto t = std::find(m.index, m.index + m.length, j) - m.index;
    // With a margin, so that rounding cannot set this against usesEveryColumn().
    return t < m.length && magnitude(m.value[t]) * A.columnNorm(j) > 2 * negligibleWeight ? 0 : 1;
  });
  return maxOverRanks(comm, lacks) == 0;
}

/// Whether M gives weight to each column of A that is not empty.
template <class Scalar>
bool usesEveryColumn(const Comm& comm, const Lines<Scalar>& rowsOfM,
                     const Lines<Scalar>& columnsOfA) {
  const long long lacks = largestOf("usesEveryColumn", rowsOfM.count(), [&](Index j) {
    const Line<Scalar> row = rowsOfM[j];
    const auto counts = [](const Scalar& weight) { return magnitude(weight) > negligibleWeight; };
    return columnsOfA[j].length == 0 || std::any_of(row.value, row.value + row.length, counts) ? 0
                                                                                               : 1;
  });
  return maxOverRanks(comm, lacks) == 0;
}

}  // namespace Ifpack2RSAI
