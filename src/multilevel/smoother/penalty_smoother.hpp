#pragma once

#include "multilevel/smoother/smoother.hpp"
#include "multilevel/structure/ties.hpp"

namespace Ifpack2RSAI {

/// For A = [K C^H; C 0]: -gamma W / 2 in the rows of C, where W scales C diag(K)^-1 C^H to a unit
/// diagonal. With P = (I - M A) [I; 0], the coarse level is K + gamma C^H W C, and the cycle is a
/// step of the augmented Lagrangian method.
template <class Crs>
class PenaltySmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  LevelInverse<Crs> build(const Level<Crs>& level, const Reusable<Scalar>*) const override {
    // A stiffer penalty finds the multipliers sooner, but ten times this costs half as many
    // iterations again.
    constexpr double gamma = 3;
    const SquareLines<Scalar>& A = level.lines;
    const auto scale = tabulated<double>(
        "penalty::scales", A.rows.count(), KOKKOS_LAMBDA(Index i) {
          const Line<Scalar> row = isTie(A, i) ? A.rows[i] : Line<Scalar>{};
          double size = magnitude(A.diagonal(i));
          for (Index t = 0; t < row.length; ++t) {
            if (!isTie(A, row.index[t]))
              size += squared(Wide<Scalar>(row.value[t])) / magnitude(A.diagonal(row.index[t]));
          }
          return size > 0 ? 1 / std::sqrt(size) : 1;
        });
    const auto rows = writtenLines<Scalar>(
        "penalty::M", A.rows.count(), KOKKOS_LAMBDA(Index) { return 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          if (isTie(A, i)) row.add(i, times(Scalar(1), -gamma / 2 * scale(i) * scale(i)));
        });
    return smootherOf(level, rows, scale);
  }
};

}  // namespace Ifpack2RSAI
