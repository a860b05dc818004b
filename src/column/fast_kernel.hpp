#pragma once

#include "column/gram_panel.hpp"
#include "column/panel_cholesky.hpp"
#include "column/reference_kernel.hpp"

namespace Ifpack2RSAI {

/// Solves the normal equations G y = A(k, J)^H, keeping G and its factor from loop to loop.
///
/// That squares the condition number. So a doubtful solution is refined, and one that refinement
/// cannot mend is computed again by QR. The result depends on J and its order alone, not on how J
/// came about: a column that resumes after an import gets the same bits.
template <class Scalar>
class FastKernel {
 public:
  explicit FastKernel(Workspace& room, int registerBytes = widestRegisterBytes())
      : factor_(room, room.capacity.pattern),
        qr_(room),
        gram_(room),
        rowK_(room.take<Scalar>(room.capacity.pattern)),
        correction_(room.take<Scalar>(room.capacity.pattern)),
        gramRowOf_(room.take<Offset>(room.capacity.pattern)),
        registerBytes_(registerBytes) {}

  /// Sets y and the residual norm. Also sets r, unless that norm is enough.
  Shortage solve(LocalProblem<Scalar>& problem, const Demand& demand, Effort& effort) {
    hasResidual_ = true;
    if (problem.size == 1) return solveForOneColumn(problem);
    solveNormalEquations(problem, effort);
    const Real<Scalar> pivot = factor_.leastPivot(problem.size);
    const bool isTrusted = isWellConditioned(problem, pivot);
    if (isTrusted && endsWithoutResidual(problem, demand.enough)) return noShortage;

    problem.updateResidual();
    if (isTrusted) return noShortage;
    if (pivot > 0 && refine(problem, *this, correction_)) return noShortage;
    const double n = problem.size;
    // The factor has left out the dependent columns and the residual is the true one, so y serves.
    const bool isTooCostly = problem.I.size() * n * n > demand.costliestQr;
    if (isTooCostly && isFinite(problem.residualNorm)) return noShortage;
    ++effort.qrFallbacks;
    return qr_.solve(problem, demand, effort);
  }

  /// Returns whether the residual norm no longer is that of y.
  bool drop(LocalProblem<Scalar>& problem, DropTolerance<Scalar> tolerance) {
    if (hasResidual_) return problem.drop(tolerance);
    // r is orthogonal to A(I, J), so dropping d adds d^H G d to its squared norm.
    Offset* const dropped = gramRowOf_.data();
    Index count = 0;
    for (Index j = 0; j < problem.size; ++j) {
      dropped[count] = j;
      count += problem.stays(j, tolerance) ? 0 : 1;
    }
    if (count == 0 || count == problem.size) return false;
    Real<Scalar> squares = squared(problem.residualNorm);
    for (Index b = 0; b < count; ++b) {
      const Scalar* const column = factor_.gramColumn(static_cast<Index>(dropped[b]));
      Scalar above(0);
      for (Index a = 0; a < b; ++a) {
        above += conjugate(problem.y(dropped[a])) * column[dropped[a] * panelWidth];
      }
      squares += squared(problem.y(dropped[b])) + 2 * realPart(above * problem.y(dropped[b]));
    }
    problem.residualNorm = std::sqrt(squares);
    problem.drop(tolerance);
    return false;
  }

  /// Overwrites x, which holds conj(b), with G^-1 b.
  void substitute(Scalar* x, Index n) const {
    withLanes<Scalar>(registerBytes_,
                      [&](auto lanes) { factor_.template solve<decltype(lanes)>(x, n); });
  }

 private:
  using Cholesky = PanelCholesky<Scalar>;

  /// Below this, 1 - A(k, J) y has lost too many digits to stand for ||r||^2.
  static constexpr Real<Scalar> leastEstimate = isDouble<Scalar> ? 1e-3 : 1e-2;

  static Shortage solveForOneColumn(LocalProblem<Scalar>& problem) {
    const auto& a = problem.J(0);
    Scalar atK(0);
    for (Index t = 0; t < a.length; ++t) atK = a.row[t] == 0 ? a.value[t] : atK;
    problem.y(0) = conjugate(atK);
    problem.updateResidual();
    return noShortage;
  }

  bool endsWithoutResidual(LocalProblem<Scalar>& problem, double enough) {
    Real<Scalar> squares = 1;
    for (Index j = 0; j < problem.size; ++j) squares -= realPart(rowK_(j) * problem.y(j));
    if (squares < leastEstimate || std::sqrt(squares) > enough) return false;
    problem.residualNorm = std::sqrt(squares);
    hasResidual_ = false;
    return true;
  }

  void solveNormalEquations(LocalProblem<Scalar>& problem, Effort& effort) {
    const Index n = problem.size;
    Index unmoved = 0;
    while (unmoved < n && problem.J(unmoved).factoredAt == unmoved) ++unmoved;
    const Index known = closeGapsInGram(problem, unmoved);
    for (Index j = unmoved; j < n; ++j) problem.J(j).factoredAt = j;

    withLanes<Scalar>(registerBytes_, [&](auto lanes) {
      using Row = decltype(lanes);
      for (Index b = unmoved / panelWidth; b < Cholesky::panelsFor(n); ++b) {
        if (b >= known / panelWidth) {
          gram_.template form<Row>(problem, b * panelWidth, factor_.gramPanel(b), rowK_.data());
        }
        factor_.template factorPanel<Row>(b, n);
      }
      for (Index j = 0; j < n; ++j) problem.y(j) = rowK_(j);
      factor_.template solve<Row>(problem.y.data(), n);
    });

    Offset entries = 0;
    for (Index j = 0; j < n; ++j) entries += problem.J(j).length;
    const double length = static_cast<double>(entries) / n;
    const auto upTo = [&](Index x) { return 0.5 * x * x * (x / 3.0 + length); };
    effort.multiplyAdds += static_cast<float>(upTo(n) - upTo(unmoved));
  }

  // After a drop, moves the entries of G up and left. Returns how many columns of G are known.
  Index closeGapsInGram(const LocalProblem<Scalar>& problem, Index unmoved) {
    Index known = unmoved;
    while (known < problem.size && problem.J(known).factoredAt != noIndex) ++known;
    // The last, partial panel is formed anew in any case.
    const Index end = known / panelWidth * panelWidth;
    if (end <= unmoved) return known;
    Offset* const from = gramRowOf_.data();
    for (Index i = 0; i < end; ++i) from[i] = rowStart(problem.J(i).factoredAt);
    for (Index j = unmoved; j < end; ++j) {
      const Index was = problem.J(j).factoredAt;
      const Scalar* const source = factor_.gramColumn(was);
      Scalar* const target = factor_.gramColumn(j);
      for (Index i = 0; i <= j; ++i) target[rowStart(i)] = source[from[i]];
      rowK_(j) = rowK_(was);
    }
    return known;
  }

  Cholesky factor_;
  ReferenceKernel<Scalar> qr_;
  GramPanel<Scalar> gram_;
  Span<Scalar> rowK_;  ///< A(k, J).
  Span<Scalar> correction_;
  Span<Offset> gramRowOf_;
  int registerBytes_;
  bool hasResidual_ = true;  ///< Whether the last solve set r.
};

}  // namespace Ifpack2RSAI
