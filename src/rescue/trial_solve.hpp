#pragma once

#include <cmath>
#include <numeric>

#include "sparse/distributed_matrix.hpp"
#include "sparse/import_plan.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

struct TrialResult {
  bool passed;
  int iterations;
};

/// Tries M out: BiCGStab on A M z = A x, for a pseudo-random x.
///
/// The verdict decides what M becomes, so it must be the same on any ranks and threads. Belos'
/// sums depend on both. Here rows are summed in global order, and inner products in integers.
template <class Scalar>
class TrialSolve {
 public:
  /// Collective, as is run().
  TrialSolve(const DistributedRows<Scalar>& A, const DistributedRows<Scalar>& M, long long n)
      : A_(A),
        M_(M),
        haloOfA_(A.columns),
        haloOfM_(M.columns),
        count_(A.rows.count()),
        termBits_(61 - std::ilogb(static_cast<double>(n))),
        x_(zeros(A.columns)) {}

  /// A has the caller's entries times these scales. x and the norms are taken in the caller's
  /// units, as a tiny singular value may matter in the one and not show in the other.
  TrialResult run(const Array<double>& rowScales, const Array<double>& columnScales) {
    weight_ = relativeInverses(rowScales, count_);
    const Array<double> unit = relativeInverses(columnScales, A_.columns.ownCount());
    const Vector r = zeros(M_.columns), shadow = zeros(M_.columns), p = zeros(M_.columns),
                 v = zeros(M_.columns), t = zeros(M_.columns);
    forEach("trial::start", A_.columns.ownCount(),
            [&](Index j) { x_(j) = unit(j) * pseudoRandom(A_.columns.globalOf(j)); });
    multiply(A_.rows, haloOfA_, x_, r);
    forEach("trial::start", count_, [&](Index i) { shadow(i) = p(i) = r(i); });
    Wide rho = dot(r, r);
    const double start = realPart(rho);

    for (int iteration = 1; iteration <= mostIterations; ++iteration) {
      applyAM(p, v);
      const Wide alpha = ratio(rho, dot(shadow, v));
      forEach("trial::step", count_, [&](Index i) { r(i) -= alpha * v(i); });
      applyAM(r, t);
      const Wide omega = ratio(dot(t, r), dot(t, t));
      forEach("trial::step", count_, [&](Index i) { r(i) -= omega * t(i); });

      const double now = realPart(dot(r, r));
      if (now <= squared(tolerance) * start) return {true, iteration};
      // After such growth, rounding keeps the true residual from following this one down.
      if (!(now * squared(tolerance) < start)) return {false, iteration};
      const Wide previous = std::exchange(rho, dot(shadow, r));
      const Wide beta = ratio(rho, previous) * ratio(alpha, omega);
      forEach("trial::step", count_, [&](Index i) { p(i) = r(i) + beta * (p(i) - omega * v(i)); });
    }
    return {false, mostIterations};
  }

 private:
  using Wide = std::conditional_t<isComplex<Scalar>, Kokkos::complex<double>, double>;
  using Vector = Array<Wide>;

  static constexpr double tolerance = 1e-8;
  static constexpr int mostIterations = 500;

  static Vector zeros(const Numbering& numbering) {
    return filled("trial::vector", numbering.size(), Wide(0));
  }

  Array<double> relativeInverses(const Array<double>& scales, Index count) const {
    const auto inverse = [&](Index l) { return 1 / scales(l); };
    double largest = largestOf("trial::start", count, inverse);
    A_.columns.team().reduce(Totals().max(largest));
    auto inverses = allocate<double>("trial::units", count);
    forEach("trial::start", count, [&](Index l) { inverses(l) = inverse(l) / largest; });
    return inverses;
  }

  static Wide ratio(const Wide& a, const Wide& b) { return b == Wide(0) ? Wide(0) : a / b; }

  // In [0, 1), so that x has both a smooth part and a rough one.
  static double pseudoRandom(GlobalIndex index) {
    auto bits = static_cast<std::uint64_t>(index) + 1;
    for (int round = 0; round < 3; ++round) {
      bits *= 0x9E3779B97F4A7C15U;
      bits ^= bits >> 29;
    }
    return std::ldexp(static_cast<double>(bits >> 11), -53);
  }

  static void multiply(const Lines<Scalar>& rows, const ImportPlan& halo, const Vector& x,
                       const Vector& y) {
    halo.update(x);
    forEach("trial::multiply", rows.count(), [&](Index i) {
      const Line<Scalar> row = rows[i];
      Wide sum(0);
      for (Index t = 0; t < row.length; ++t) sum += Wide(row.value[t]) * x(row.index[t]);
      y(i) = sum;
    });
  }

  void applyAM(const Vector& z, const Vector& y) const {
    multiply(M_.rows, haloOfM_, z, x_);
    multiply(A_.rows, haloOfA_, x_, y);
  }

  Wide dot(const Vector& a, const Vector& b) const {
    const auto term = [&](Index i) { return conjugate(a(i)) * b(i) * squared(weight_(i)); };
    const double real = sumInAnyOrder([&](Index i) { return realPart(term(i)); });
    if constexpr (isComplex<Scalar>) {
      return {real, sumInAnyOrder([&](Index i) { return term(i).imag(); })};
    } else {
      return real;
    }
  }

  // The terms are cut to a common fixed point, at which n of them cannot overflow.
  template <class Term>
  double sumInAnyOrder(const Term& term) const {
    const Team& team = A_.columns.team();
    double largest = largestOf("trial::largest", count_, [&](Index i) {
      const double size = std::abs(term(i));
      return std::isnan(size) ? HUGE_VAL : size;
    });
    team.reduce(Totals().max(largest));
    if (largest < 1e-250 || std::isinf(largest)) return largest;
    const double unit = std::ldexp(1.0, termBits_ - std::ilogb(largest));
    std::vector<long long> ofPart(threadCount());
    forParts("trial::sum", count_, threadCount(), [&](Index part, Index begin, Index end) {
      long long sum = 0;
      for (Index i = begin; i < end; ++i) sum += static_cast<long long>(term(i) * unit);
      ofPart[part] = sum;
    });
    std::int64_t sum = std::accumulate(ofPart.begin(), ofPart.end(), 0LL);
    team.reduce(Totals().sum(sum));
    return static_cast<double>(sum) / unit;
  }

  const DistributedRows<Scalar>& A_;
  const DistributedRows<Scalar>& M_;
  ImportPlan haloOfA_;
  ImportPlan haloOfM_;
  Index count_;
  int termBits_;
  Vector x_;
  Array<double> weight_;
};

}  // namespace Ifpack2RSAI
