#pragma once

#include "column/local_problem.hpp"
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
  explicit FastKernel(const Capacity& capacity, int registerBytes = widestRegisterBytes())
      : factor_(capacity.pattern),
        qr_(capacity),
        scattered_(allocate<Scalar>("scattered", capacity.rows * panelWidth)),
        rowK_(allocate<Scalar>("rowK", capacity.pattern)),
        correction_(allocate<Scalar>("correction", capacity.pattern)),
        gramRowOf_(allocate<Offset>("gramRowOf", capacity.pattern)),
        registerBytes_(registerBytes) {}

  /// Sets y, r and the residual norm.
  KOKKOS_FUNCTION Shortage solve(LocalProblem<Scalar>& problem, Effort& effort) {
    if (problem.size == 1) {
      solveForOneColumn(problem);
      return noShortage;
    }
    solveNormalEquations(problem, effort);
    problem.updateResidual();
    const Real<Scalar> pivot = factor_.leastPivot(problem.size);
    const Real<Scalar> growth = sumOfSquares(problem.y, problem.size);
    // Both 1 / pivot and ||y||^2 are lower bounds on the condition number of G.
    if (pivot * trustedCondition > 1 && growth < trustedCondition) return noShortage;
    if (pivot > 0 && refine(problem)) return noShortage;
    const double n = problem.size;
    if (problem.I.size() * n * n > costliestQr && isFinite(problem.residualNorm)) return noShortage;
    ++effort.qrFallbacks;
    return qr_.solve(problem, effort);
  }

 private:
  using Cholesky = PanelCholesky<Scalar>;

  static constexpr bool isDouble = sizeof(Real<Scalar>) == sizeof(double);
  static constexpr Real<Scalar> trustedCondition = isDouble ? 1e4 : 1e1;
  /// A correction this small, relative to y, leaves an error of about its square.
  static constexpr Real<Scalar> settledCorrection = isDouble ? 1e-7 : 1e-3;
  static constexpr int mostRefinements = 4;
  /// Beyond this |I| |J|^2, QR would take seconds. The factor has left out the dependent columns,
  /// and the residual is the true one, so its solution serves.
  static constexpr double costliestQr = 1e9;

  KOKKOS_FUNCTION static Real<Scalar> sumOfSquares(const Array<Scalar>& x, Index n) {
    Real<Scalar> sum = 0;
    for (Index j = 0; j < n; ++j) sum += squared(x(j));
    return sum;
  }

  KOKKOS_FUNCTION static void solveForOneColumn(LocalProblem<Scalar>& problem) {
    const auto& a = problem.J(0);
    Scalar atK(0);
    for (Index t = 0; t < a.length; ++t) atK = a.row[t] == 0 ? a.value[t] : atK;
    problem.y(0) = conjugate(atK);
    problem.updateResidual();
  }

  KOKKOS_FUNCTION void solveNormalEquations(LocalProblem<Scalar>& problem, Effort& effort) {
    const Index n = problem.size;
    Index unmoved = 0;
    while (unmoved < n && problem.J(unmoved).factoredAt == unmoved) ++unmoved;
    const Index known = closeGapsInGram(problem, unmoved);
    for (Index j = unmoved; j < n; ++j) problem.J(j).factoredAt = j;
    for (; zeroedRows_ < problem.I.size(); ++zeroedRows_) {
      Lanes<Scalar, 16>{}.store(scattered_.data() + Cholesky::rowStart(zeroedRows_));
    }

    withLanes<Scalar>(registerBytes_, [&](auto lanes) {
      using Row = decltype(lanes);
      for (Index b = unmoved / panelWidth; b < Cholesky::panelsFor(n); ++b) {
        if (b >= known / panelWidth) formGramPanel<Row>(problem, b);
        factor_.template factorPanel<Row>(b, n);
      }
      for (Index j = 0; j < n; ++j) problem.y(j) = rowK_(j);
      factor_.template solve<Row>(problem.y.data(), n);
    });

    const auto cube = [](Index x) { return 1.0F * x * x * x; };  // NOLINT(*-narrowing-conversions)
    effort.multiplyAdds += (cube(n) - cube(unmoved)) / 6 +
                           static_cast<float>(problem.entries() * (1 + (n - known) / 2));
  }

  // After a drop, moves the entries of G up and left. Returns how many columns of G are known.
  KOKKOS_FUNCTION Index closeGapsInGram(const LocalProblem<Scalar>& problem, Index unmoved) {
    Index known = unmoved;
    while (known < problem.size && problem.J(known).factoredAt != noIndex) ++known;
    // The last, partial panel is formed anew in any case.
    const Index end = known / panelWidth * panelWidth;
    if (end <= unmoved) return known;
    Offset* const from = gramRowOf_.data();
    for (Index i = 0; i < end; ++i) from[i] = Cholesky::rowStart(problem.J(i).factoredAt);
    for (Index j = unmoved; j < end; ++j) {
      const Index was = problem.J(j).factoredAt;
      const Scalar* const source = factor_.gramColumn(was);
      Scalar* const target = factor_.gramColumn(j);
      for (Index i = 0; i <= j; ++i) target[Cholesky::rowStart(i)] = source[from[i]];
      rowK_(j) = rowK_(was);
    }
    return known;
  }

  // Spreads the panel's columns side by side over I, so that one pass over a sparse column of J
  // gives its products with all of them.
  template <class Row>
  KOKKOS_FUNCTION void formGramPanel(const LocalProblem<Scalar>& problem, Index b) {
    const Index first = b * panelWidth;
    const Index end = std::min(first + panelWidth, problem.size);
    Scalar* const W = scattered_.data();
    Scalar* const G = factor_.gramPanel(b);
    for (Index j = first; j < end; ++j) {
      const auto a = problem.J(j);
      for (Index t = 0; t < a.length; ++t) W[Cholesky::rowStart(a.row[t]) + j - first] = a.value[t];
    }
    for (Index i = 0; i < end; ++i) {
      const auto a = problem.J(i);
      Row even{}, odd{}, w;
      Index t = 0;
      for (; t + 1 < a.length; t += 2) {
        w.load(W + Cholesky::rowStart(a.row[t]));
        even.addProduct(conjugate(a.value[t]), w);
        w.load(W + Cholesky::rowStart(a.row[t + 1]));
        odd.addProduct(conjugate(a.value[t + 1]), w);
      }
      if (t < a.length) {
        w.load(W + Cholesky::rowStart(a.row[t]));
        even.addProduct(conjugate(a.value[t]), w);
      }
      even.add(odd);
      even.store(G + Cholesky::rowStart(i));
    }
    for (Index i = end; i < first + panelWidth; ++i) Row{}.store(G + Cholesky::rowStart(i));
    for (Index j = first; j < end; ++j) rowK_(j) = W[j - first];
    for (Index j = first; j < end; ++j) {
      const auto a = problem.J(j);
      if (a.length == 0) G[Cholesky::rowStart(j) + j - first] = Scalar(1);
      for (Index t = 0; t < a.length; ++t) W[Cholesky::rowStart(a.row[t]) + j - first] = Scalar(0);
    }
  }

  // Iterative refinement against the true residual. Returns whether y settled.
  KOKKOS_FUNCTION bool refine(LocalProblem<Scalar>& problem) {
    const Index n = problem.size;
    for (int step = 0; step < mostRefinements; ++step) {
      for (Index j = 0; j < n; ++j) {
        const auto a = problem.J(j);
        Scalar sum(0);
        for (Index t = 0; t < a.length; ++t) sum += a.value[t] * conjugate(problem.r(a.row[t]));
        correction_(j) = sum;
      }
      withLanes<Scalar>(registerBytes_, [&](auto lanes) {
        factor_.template solve<decltype(lanes)>(correction_.data(), n);
      });
      for (Index j = 0; j < n; ++j) problem.y(j) -= correction_(j);
      problem.updateResidual();
      const Real<Scalar> bound = squared(settledCorrection) * sumOfSquares(problem.y, n);
      if (sumOfSquares(correction_, n) <= bound) return isFinite(bound);
    }
    return false;
  }

  Cholesky factor_;
  ReferenceKernel<Scalar> qr_;
  Array<Scalar> scattered_;  ///< |I| x panelWidth; all zero between uses.
  Array<Scalar> rowK_;       ///< A(k, J).
  Array<Scalar> correction_;
  Array<Offset> gramRowOf_;
  Index zeroedRows_ = 0;
  int registerBytes_;
};

}  // namespace Ifpack2RSAI
