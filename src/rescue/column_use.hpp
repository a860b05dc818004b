#pragma once

// Row j of M holds the weights that M gives to column j of A. If all are negligible, M is singular,
// however small the residuals are, and no solve can reach x_j. All functions are collective.

#include <algorithm>

#include "column/column_record.hpp"
#include "sparse/collective.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

/// For columns of unit norm, where each row of the true inverse has a norm of at least 1.
inline constexpr double negligibleWeight = 1e-5;

template <class Test>
bool holdsOnAllRanks(const Comm& comm, const char* label, Index count, const Test& test) {
  const long long fails = largestOf(label, count, [&](Index i) { return test(i) ? 0 : 1; });
  return maxOverRanks(comm, fails) == 0;
}

/// Whether each m_k gives weight to column k of A. If so, all are used, and M need not be
/// transposed to see it.
template <class Scalar>
bool usesItsDiagonal(const Comm& comm, const Array<ColumnRecord<Scalar>>& columns,
                     const LocalMatrix<Scalar>& A) {
  return holdsOnAllRanks(comm, "usesItsDiagonal", sizeOf(columns), [&](Index k) {
    const Line<Scalar> m = columns(k).line();
    const Index j = A.columnOfRow(k);
    const auto t = std::find(m.index, m.index + m.length, j) - m.index;
    // With a margin, so that rounding cannot set this against usesEveryColumn().
    return t < m.length && magnitude(m.value[t]) * A.columnNorm(j) > 2 * negligibleWeight;
  });
}

/// Whether M gives weight to each column of A that is not empty.
template <class Scalar>
bool usesEveryColumn(const Comm& comm, const Lines<Scalar>& rowsOfM,
                     const Lines<Scalar>& columnsOfA) {
  return holdsOnAllRanks(comm, "usesEveryColumn", rowsOfM.count(), [&](Index j) {
    const Line<Scalar> row = rowsOfM[j];
    const auto counts = [](const Scalar& weight) { return magnitude(weight) > negligibleWeight; };
    return columnsOfA[j].length == 0 || std::any_of(row.value, row.value + row.length, counts);
  });
}

}  // namespace Ifpack2RSAI
