#pragma once

#include "column/lanes.hpp"
#include "column/local_problem.hpp"

namespace Ifpack2RSAI {

/// Forms a panel of the Gram matrix A(I, J)^H A(I, J), down to its diagonal block.
///
/// It spreads the panel's columns side by side over I, so that one pass over a sparse column of J
/// gives its products with all of them. Each column of M forms its own: a stored A^H A is no
/// faster, and even the unknowns of one node seldom end with the same pattern.
template <class Scalar>
class GramPanel {
 public:
  explicit GramPanel(Workspace& room)
      : spread_(room.take<Scalar>(room.capacity.rows * panelWidth)) {}

  /// For the columns from `first` on. Also sets their part of A(k, J).
  template <class Row>
  void form(const LocalProblem<Scalar>& problem, Index first, Scalar* G, Scalar* rowK) {
    const Index end = std::min(first + panelWidth, problem.size);
    const Member* const J = problem.J.data();
    Scalar* const W = spread_.data();
    for (; zeroedRows_ < problem.I.size(); ++zeroedRows_) Row{}.store(W + rowStart(zeroedRows_));
    for (Index j = first; j < end; ++j) {
      const Member a = J[j];
      for (Index t = 0; t < a.length; ++t) W[rowStart(a.row[t]) + j - first] = a.value[t];
    }

    for (Index i = 0; i < end;) i += formRows<Row>(J + i, end - i, G + rowStart(i));
    for (Index i = end; i < first + panelWidth; ++i) Row{}.store(G + rowStart(i));

    for (Index j = first; j < end; ++j) rowK[j] = W[j - first];
    for (Index j = first; j < end; ++j) {
      const Member a = J[j];
      if (a.length == 0) G[rowStart(j) + j - first] = Scalar(1);
      if (j > first && a.row == J[j - 1].row) continue;
      for (Index t = 0; t < a.length; ++t) Row{}.store(W + rowStart(a.row[t]));
    }
  }

 private:
  using Member = typename LocalProblem<Scalar>::Member;

  // Several rows of G at a time, as each sum must wait for its last term. Returns how many.
  template <class Row>
  Index formRows(const Member* a, Index available, Scalar* G) const {
    const auto isTwin = [&](Index u) { return u < available && a[u].row == a[0].row; };
    if (available == 1) return formTwinRows<Row, 1>(a, G);
    if (!isTwin(1)) return formTwoRows<Row>(a[0], a[1], G);
    if (!isTwin(2)) return formTwinRows<Row, 2>(a, G);
    return isTwin(3) ? formTwinRows<Row, 4>(a, G) : formTwinRows<Row, 3>(a, G);
  }

  template <class Row, int count>
  Index formTwinRows(const Member* a, Scalar* G) const {
    const Scalar* const W = spread_.data();
    Row sums[count] = {};
    for (Index t = 0; t < a->length; ++t) {
      Row w;
      w.load(W + rowStart(a->row[t]));
#pragma GCC unroll 4
      for (int u = 0; u < count; ++u) sums[u].addProduct(conjugate(a[u].value[t]), w);
    }
#pragma GCC unroll 4
    for (int u = 0; u < count; ++u) sums[u].store(G + rowStart(u));
    return count;
  }

  template <class Row>
  Index formTwoRows(const Member a, const Member b, Scalar* G) const {
    const Scalar* const W = spread_.data();
    const auto addTerm = [W](Row& sum, const Member& column, Index t) {
      Row w;
      w.load(W + rowStart(column.row[t]));
      sum.addProduct(conjugate(column.value[t]), w);
    };
    const Index common = std::min(a.length, b.length);
    Row upper{}, lower{};
    for (Index t = 0; t < common; ++t) {
      addTerm(upper, a, t);
      addTerm(lower, b, t);
    }
    for (Index t = common; t < a.length; ++t) addTerm(upper, a, t);
    for (Index t = common; t < b.length; ++t) addTerm(lower, b, t);
    upper.store(G);
    lower.store(G + rowStart(1));
    return 2;
  }

  Span<Scalar> spread_;  ///< |I| x panelWidth; all zero between uses.
  Index zeroedRows_ = 0;
};

}  // namespace Ifpack2RSAI
