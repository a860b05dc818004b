#pragma once

#include "multilevel/smoother/smoother.hpp"
#include "multilevel/structure/ties.hpp"

namespace Ifpack2RSAI {

/// On the finest level of a Hermitian A, it solves each tie for its follower, and each follower's
/// row for the multiplier.
template <class Crs>
class TieSmoother final : public Smoother<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  LevelInverse<Crs> build(const Level<Crs>& level, const Reusable<Scalar>*) const override {
    const SquareMatrix<Scalar>& matrix = level.lines;
    const SquareLines<Scalar>& A = matrix;
    const auto found = partnersOf(matrix);
    if (!found) {
      LevelInverse<Crs> inverse;
      inverse.defect = {Defect::diagonal, 0};
      return inverse;
    }
    const Array<Index>& partner = *found;
    const auto rows = writtenLines<Scalar>(
        "ties::M", matrix.count(), KOKKOS_LAMBDA(Index) { return 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          const Index j = partner(i);
          if (j != noIndex)
            row.add(j, Scalar(1) / (isTie(A, i) ? conjugate(entryFor(A.rows[i], j))
                                                : entryFor(A.columns[i], j)));
        });
    // A unit diagonal, and ties whose followers have unit entries.
    const auto scale = tabulated<double>(
        "ties::scales", matrix.count(), KOKKOS_LAMBDA(Index i) {
          if (!isTie(A, i)) return 1 / std::sqrt(static_cast<double>(magnitude(A.diagonal(i))));
          return partner(i) == noIndex
                     ? 1.0
                     : std::sqrt(static_cast<double>(magnitude(A.diagonal(partner(i))))) *
                           magnitude(*rows[i].value);
        });
    return smootherOf(level, rows, scale);
  }
};

}  // namespace Ifpack2RSAI
