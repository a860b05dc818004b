#pragma once

#include "multilevel/cycle/cycle.hpp"
#include "tpetra/ownership.hpp"

namespace Ifpack2RSAI {

/// B, and then so many smooth random vectors from which the definite cycle has taken what it can
/// damp. The steps are those of a Chebyshev polynomial that is small on that part of its spectrum.
/// Collective.
template <class Crs>
Table<Wide<ScalarOf<Crs>>> withSlowModes(const Table<Wide<ScalarOf<Crs>>>& B, Index more,
                                         const Stages<Crs>& stages) {
  using Value = Wide<ScalarOf<Crs>>;
  using SC = typename Crs::scalar_type;
  // Twice the degree saves a tenth of the iterations, and no time.
  constexpr int degree = 4, sweeps = 2;
  constexpr double lowest = 0.2;
  const Index count = sizeOf(B.values) / B.width;
  auto all = filledTable("nearNull", count, B.width + more, Value(0));
  forEach(
      "slowModes::copy", count, KOKKOS_LAMBDA(Index i) {
        for (Index m = 0; m < B.width; ++m) all[i][m] = B[i][m];
      });
  const Multiplier<Crs> A(stages.front().A);
  const Cycle<Crs> cycle(stages);
  const MapPointer<Crs> map = stages.front().A->getRowMap();
  VectorsOf<Crs> x(map, 1), r(map, 1);
  const GlobalIndices globalOf = TpetraOwnership<typename Crs::map_type>(map).indices;
  for (Index m = B.width; m < all.width; ++m) {
    assign(
        r, KOKKOS_LAMBDA(Index i) { return pseudoRandom(globalOf(i) * all.width + m) - 0.5; });
    cycle.apply(r, x, Teuchos::NO_TRANS, SC(1), SC(0));
    for (int k = 0; k < degree; ++k) {
      const double root = (1 + lowest + (1 - lowest) * std::cos(M_PI * (k + 0.5) / degree)) / 2;
      A.apply(x, r);
      cycle.apply(r, x, Teuchos::NO_TRANS, SC(static_cast<typename Crs::mag_type>(-1 / root)),
                  SC(1));
    }
    for (int k = 0; k < sweeps; ++k) {
      A.apply(x, r);
      stages.front().inverse.M->apply(r, x, Teuchos::NO_TRANS, SC(-1), SC(1));
    }
    const auto values = entriesOf(x);
    forEach(
        "slowModes::keep", count, KOKKOS_LAMBDA(Index i) { all[i][m] = Value(values(i)); });
  }
  return all;
}

}  // namespace Ifpack2RSAI
