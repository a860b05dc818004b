#pragma once

#include "multilevel/smoother/smoother.hpp"

namespace Ifpack2RSAI {

/// The inverse of the diagonal in the rows of a saddle point that are no constraints, damped where
/// they are not dominant.
template <class Crs>
class DiagonalSmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  LevelInverse<Crs> build(const Level<Crs>& level,
                          const Reusable<Scalar>* previous) const override {
    const SquareLines<Scalar>& A = level.lines;
    const Unknowns<Scalar>& known = level.unknowns;
    const Index count = A.rows.count();
    // Gershgorin's bound on the spectrum of D^-1 K. From 2 on, a step magnifies some errors.
    constexpr double largestStep = 1.8;
    const Array<Offset> before =
        previous != nullptr ? previous->patterns.rows.start : Array<Offset>();
    const auto weight = tabulated<double>(
        "diagonal::weights", level.lines.numbering.size(), KOKKOS_LAMBDA(Index i) {
          if (i >= count || A.diagonal(i) == Scalar(0)) return 0.0;
          const bool isConstraint =
              before.size() > 0 ? before(i) == before(i + 1) : known.isConstraint(i);
          return isConstraint ? 0 : 1 / std::sqrt(static_cast<double>(magnitude(A.diagonal(i))));
        });
    level.lines.halo.update(weight);
    const auto inverse = tabulated<Scalar>(
        "diagonal::invert", sizeOf(weight), KOKKOS_LAMBDA(Index i) {
          if (i >= count || weight(i) == 0) return Scalar(0);
          double sum = 0;
          for (Offset e = A.rows.start(i); e < A.rows.start(i + 1); ++e)
            sum += magnitude(A.rows.value(e)) * weight(i) * weight(A.rows.index(e));
          return times(Scalar(1) / A.diagonal(i), min(1.0, largestStep / sum));
        });
    level.lines.halo.update(inverse);
    const auto rows = writtenLines<Scalar>(
        "diagonal::M", count, KOKKOS_LAMBDA(Index) { return 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          if (inverse(i) != Scalar(0)) row.add(i, inverse(i));
        });
    // A unit diagonal, and the same for its Schur complement.
    const auto scale = tabulated<double>(
        "diagonal::scales", count, KOKKOS_LAMBDA(Index i) {
          const Line<Scalar> row = inverse(i) == Scalar(0) ? A.rows[i] : Line<Scalar>{};
          double size = magnitude(A.diagonal(i));
          for (Index t = 0; t < row.length; ++t)
            size += squared(Wide<Scalar>(row.value[t])) * magnitude(inverse(row.index[t]));
          return size > 0 ? 1 / std::sqrt(size) : 1;
        });
    return smootherOf(level, rows, scale);
  }
};

}  // namespace Ifpack2RSAI
