#pragma once

#include "multilevel/level.hpp"
#include "tpetra/chain.hpp"

namespace Ifpack2RSAI {

/// The level's near-null vectors after some sweeps of its smoother M on A x = 0. That takes out of
/// a guess what the smoother can damp, and the levels below take out the rest (Brezina and others,
/// 2004). Collective.
template <class Crs>
Table<Wide<ScalarOf<Crs>>> relaxedNearNull(const Level<Crs>& level,
                                           const Teuchos::RCP<const OperatorOf<Crs>>& M) {
  using Value = Wide<ScalarOf<Crs>>;
  using SC = typename Crs::scalar_type;
  constexpr int sweeps = 12;
  const Table<Value>& guess = level.unknowns.nearNull;
  auto relaxed = filledTable("nearNull", level.lines.count(), guess.width, Value(0));
  const Multiplier<Crs> A(level.A);
  VectorsOf<Crs> x(level.A->getRowMap(), 1), r(level.A->getRowMap(), 1);
  for (Index m = 0; m < guess.width; ++m) {
    assign(
        x, KOKKOS_LAMBDA(Index i) { return guess[i][m]; });
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      A.apply(x, r);
      M->apply(r, x, Teuchos::NO_TRANS, SC(-1), SC(1));
    }
    const auto values = entriesOf(x);
    forEach(
        "relaxation::keep", level.lines.count(),
        KOKKOS_LAMBDA(Index i) { relaxed[i][m] = Value(values(i)); });
  }
  return relaxed;
}

}  // namespace Ifpack2RSAI
