#pragma once

#include <algorithm>
#include <limits>

#include "column/lanes.hpp"
#include "column/workspace.hpp"

namespace Ifpack2RSAI {

/// G = U^H D U for a Hermitian G that grows by columns.
///
/// G and U are stored in panels of eight columns, row after row down to the diagonal block. A
/// panel depends only on those before it, so a change costs only the panels from there on.
template <class Scalar>
class PanelCholesky {
 public:
  /// G has a unit diagonal, so below this a pivot is rounding error. Its column is left out.
  static constexpr Real<Scalar> smallestPivot = 64 * std::numeric_limits<Real<Scalar>>::epsilon();

  PanelCholesky(Workspace& room, Offset capacity)
      : G_(room.take<Scalar>(panelStart(capacity / panelWidth))),
        U_(room.take<Scalar>(panelStart(capacity / panelWidth))),
        X_(room.take<Scalar>(capacity * panelWidth)),
        inverseD_(room.take<Real<Scalar>>(capacity)),
        firstBlock_(room.take<Index>(capacity / panelWidth)) {}

  static Index panelsFor(Index n) { return (n + panelWidth - 1) / panelWidth; }

  Scalar* gramPanel(Index b) const { return G_.data() + panelStart(b); }
  /// Entry i of column j of G is at [rowStart(i)].
  Scalar* gramColumn(Index j) const { return gramPanel(j / panelWidth) + j % panelWidth; }

  /// The least of the first n pivots: 0 if a column was left out.
  Real<Scalar> leastPivot(Index n) const {
    Real<Scalar> largest = 1;
    for (Index j = 0; j < n; ++j) {
      if (inverseD_(j) == 0) return 0;
      largest = std::max(largest, inverseD_(j));
    }
    return 1 / largest;
  }

  /// Computes panel b of U, where G has n columns.
  template <class Row>
  void factorPanel(Index b, Index n) {
    skipZeroBlocks(b);
    for (Index a = firstBlock_(b); a < b; ++a) {
      subtractRowsAbove<Row>(a, b);
      eliminateInBlock<Row, false>(a, b, panelWidth);
    }
    subtractRowsAbove<Row>(b, b);
    eliminateInBlock<Row, true>(b, b, std::min(panelWidth, n - b * panelWidth));
  }

  /// Overwrites x, which holds conj(b), with G^-1 b. x has room for whole panels.
  template <class Row>
  void solve(Scalar* x, Index n) const {
    for (Index j = n; j < panelsFor(n) * panelWidth; ++j) x[j] = Scalar(0);
    substituteForward<Row>(x, n);
    for (Index j = 0; j < n; ++j) x[j] = conjugate(x[j]) * inverseD_(j);
    substituteBack<Row>(x, n);
  }

 private:
  static Offset panelStart(Offset b) { return b * (b + 1) / 2 * panelWidth * panelWidth; }
  Scalar* factorPanelAt(Index b) const { return U_.data() + panelStart(b); }

  // U is zero above the first entry of G, and is neither written nor read there. That is much of a
  // panel when J has grown far outwards.
  void skipZeroBlocks(Index b) {
    const Scalar* const G = gramPanel(b);
    const Scalar* const first = std::find_if(G, G + rowStart(b * panelWidth),
                                             [](const Scalar& x) { return x != Scalar(0); });
    firstBlock_(b) = static_cast<Index>((first - G) / rowStart(panelWidth));
  }

  // X is panel b of D U. Block a of it is that of G, less U(above, a)^H X(above).
  template <class Row>
  void subtractRowsAbove(Index a, Index b) {
    constexpr Index together = std::max(1, panelWidth / Row::registers);
    const Index top = a * panelWidth;
    const Scalar* const U = factorPanelAt(a);
    Scalar* const X = X_.data();
    for (Index first = 0; first < panelWidth; first += together) {
      Row sums[together];
#pragma GCC unroll 8
      for (Index u = 0; u < together; ++u) sums[u].load(gramPanel(b) + rowStart(top + first + u));
      for (Index t = std::max(firstBlock_(a), firstBlock_(b)) * panelWidth; t < top; ++t) {
        Row x;
        x.load(X + rowStart(t));
#pragma GCC unroll 8
        for (Index u = 0; u < together; ++u) {
          sums[u].subtractProduct(conjugate(U[rowStart(t) + first + u]), x);
        }
      }
#pragma GCC unroll 8
      for (Index u = 0; u < together; ++u) sums[u].store(X + rowStart(top + first + u));
    }
  }

  template <class Row, bool onDiagonal>
  void eliminateInBlock(Index a, Index b, Index rows) {
    const Index top = a * panelWidth;
    const Scalar* const multipliers = factorPanelAt(a) + rowStart(top);
    Scalar* const U = factorPanelAt(b) + rowStart(top);
    Scalar* const X = X_.data() + rowStart(top);
    Real<Scalar>* const inverseD = inverseD_.data() + top;
    Row x[panelWidth] = {};
#pragma GCC unroll 8
    for (Index u = 0; u < panelWidth; ++u) {
      if (onDiagonal && u == rows) break;
      x[u].load(X + rowStart(u));
#pragma GCC unroll 8
      for (Index t = 0; t < u; ++t) {
        x[u].subtractProduct(conjugate(multipliers[rowStart(t) + u]), x[t]);
      }
      x[u].store(X + rowStart(u));
      if constexpr (onDiagonal) {
        const Real<Scalar> pivot = realPart(X[rowStart(u) + u]);
        inverseD[u] = pivot > smallestPivot ? 1 / pivot : 0;
      }
      x[u].storeTimes(U + rowStart(u), inverseD[u]);
    }
  }

  // U^T w = x, which is U^H z = b in conjugates.
  template <class Row>
  void substituteForward(Scalar* x, Index n) const {
    for (Index top = 0; top < n; top += panelWidth) {
      const Scalar* const U = factorPanelAt(top / panelWidth);
      Row even, odd{}, row;
      even.load(x + top);
      for (Index t = firstBlock_(top / panelWidth) * panelWidth; t < top; t += 2) {
        row.load(U + rowStart(t));
        even.subtractProduct(x[t], row);
        row.load(U + rowStart(t + 1));
        odd.subtractProduct(x[t + 1], row);
      }
      even.add(odd);
      Scalar w[panelWidth];
      even.store(w);
      const Scalar* const block = U + rowStart(top);
#pragma GCC unroll 8
      for (Index u = 0; u < panelWidth; ++u) {
        if (top + u == n) break;
#pragma GCC unroll 8
        for (Index t = 0; t < u; ++t) w[u] -= block[rowStart(t) + u] * w[t];
        x[top + u] = w[u];
      }
    }
  }

  template <class Row>
  void substituteBack(Scalar* x, Index n) const {
    const Index panels = panelsFor(n);
    for (Index a = panels - 1; a >= 0; --a) {
      const Index top = a * panelWidth;
      if (a + 1 < panels) subtractLaterPanels<Row>(x, a, panels);
      const Scalar* const block = factorPanelAt(a) + rowStart(top);
      Scalar w[panelWidth];
#pragma GCC unroll 8
      for (Index u = 0; u < panelWidth; ++u) w[u] = x[top + u];
#pragma GCC unroll 8
      for (Index u = panelWidth - 1; u >= 0; --u) {
        if (top + u >= n) continue;
        x[top + u] = w[u];
#pragma GCC unroll 8
        for (Index t = 0; t < u; ++t) w[t] -= block[rowStart(t) + u] * w[u];
      }
    }
  }

  template <class Row>
  void subtractLaterPanels(Scalar* x, Index a, Index panels) const {
    const Index top = a * panelWidth;
    Row sums[panelWidth] = {};
    for (Index b = a + 1; b < panels; ++b) {
      if (a < firstBlock_(b)) continue;
      Row known, row;
      known.load(x + rowStart(b));
#pragma GCC unroll 8
      for (Index u = 0; u < panelWidth; ++u) {
        row.load(factorPanelAt(b) + rowStart(top + u));
        sums[u].addProduct(known, row);
      }
    }
#pragma GCC unroll 8
    for (Index u = 0; u < panelWidth; ++u) x[top + u] -= sums[u].sum();
  }

  Span<Scalar> G_;
  Span<Scalar> U_;
  Span<Scalar> X_;
  Span<Real<Scalar>> inverseD_;
  Span<Index> firstBlock_;  ///< For each panel, the first block that may not be zero.
};

}  // namespace Ifpack2RSAI
