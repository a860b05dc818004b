#pragma once

#include "column/gelsy.hpp"
#include "prepare/equilibration.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// The whole inverse of a small matrix, or a generalised one where it is singular. Collective.
template <class Scalar>
DistributedRows<Scalar> directInverse(const DistributedRows<Scalar>& A) {
  struct Entry {
    GlobalIndex row, column;
    Scalar value;
  };
  const Numbering& nodes = A.columns;
  std::vector<Address> own;
  std::vector<Entry> entries;
  for (Index i = 0; i < A.rows.count(); ++i) {
    own.push_back(nodes.addressOf(i));
    for (Offset e = A.rows.start(i); e < A.rows.start(i + 1); ++e) {
      entries.push_back({nodes.globalOf(i), nodes.globalOf(A.rows.index(e)), A.rows.value(e)});
    }
  }
  const std::vector<Address> all = nodes.team().gather(own);
  entries = nodes.team().gather(std::move(entries));
  if (own.empty()) return {GrowingLines<Scalar>().after({}), nodes.fresh()};

  const Offset n = all.size();
  std::unordered_map<GlobalIndex, Offset> place;
  for (Offset p = 0; p < n; ++p) place[all[p].global] = p;
  // The rank is decided on balanced rows and columns, so that units do not pass for singularity.
  std::vector<double> rowScale(n, 1), columnScale(n, 1);
  for (int sweep = 0; sweep < 6; ++sweep) {
    std::vector<double> inRow(n), inColumn(n);
    for (const Entry& entry : entries) {
      const Offset i = place[entry.row], j = place[entry.column];
      const double size = magnitude(entry.value) * rowScale[i] * columnScale[j];
      inRow[i] = std::max(inRow[i], size);
      inColumn[j] = std::max(inColumn[j], size);
    }
    for (Offset p = 0; p < n; ++p) {
      if (inRow[p] > 0) rowScale[p] = bounded(rowScale[p] / std::sqrt(inRow[p]));
      if (inColumn[p] > 0) columnScale[p] = bounded(columnScale[p] / std::sqrt(inColumn[p]));
    }
  }
  std::vector<Scalar> dense(n * n, Scalar(0));
  for (const Entry& entry : entries) {
    const Offset i = place[entry.row], j = place[entry.column];
    dense[j * n + i] = times(entry.value, rowScale[i], columnScale[j]);
  }
  // The products that made a singular coarse matrix leave it some digits off singular.
  const auto rcond = std::pow(std::numeric_limits<Real<Scalar>>::epsilon(), Real<Scalar>(0.7));
  dense = pseudoInverse(std::move(dense), static_cast<int>(n), rcond);

  Numbering columns = nodes.fresh();
  GrowingLines<Scalar> rows;
  for (const Address& row : own) {
    const Offset i = place[row.global];
    for (Offset j = 0; j < n; ++j) {
      const Scalar value = times(dense[j * n + i], columnScale[i], rowScale[j]);
      if (value != Scalar(0)) rows.add(columns.enter(all[j]), value);
    }
    rows.endLine();
  }
  return tidied<Scalar>({rows.after({}), columns});
}

}  // namespace Ifpack2RSAI
