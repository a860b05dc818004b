#pragma once

#include "multilevel/coarsening/coarsening.hpp"

namespace Ifpack2RSAI {

/// Each unknown's weight, unless that is zero, in the column of its node.
template <class Scalar>
Lines<Scalar> oneEntryEach(const Array<Offset>& numberOf, const Table<Index>& node,
                           const Array<double>& weights) {
  return writtenLines<Scalar>(
      "pressure::transfer", sizeOf(node.values), KOKKOS_LAMBDA(Index) { return 1; },
      KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
        if (weights(i) != 0)
          row.add(static_cast<Index>(numberOf(*node[i])), times(Scalar(1), weights(i)));
      });
}

/// The coarse level has one unknown for each node. P leads to that of field 0, and R adds up the
/// node's rows with the weights in `left`.
template <class Crs>
class PressureReduction final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs&) const override {
    const Unknowns<Scalar>& known = level.unknowns;
    const Index count = level.lines.count();
    const Offsets before = offsetsOf(
        "pressure::number", count, KOKKOS_LAMBDA(Index i) { return known.nodeOf(i) == i ? 1 : 0; });
    const auto nodes = static_cast<Index>(before.total);
    const auto linesOf = [&](const Array<double>& weights) {
      return oneEntryEach<Scalar>(before.start, known.node, weights);
    };
    const auto isPressure = tabulated<double>(
        "pressure::mark", count, KOKKOS_LAMBDA(Index i) { return *known.field[i] == 0 ? 1 : 0; });
    Unknowns<Scalar> coarse;
    coarse.nearNull = filledTable("nearNull", nodes, 1, Wide<Scalar>(1));
    coarse.left = filledTable("left", nodes, 1, 1.0);
    return transfersBelow(
        *level.A, {{linesOf(isPressure), contiguousNumbering(level.lines.comm(), nodes)}, 0},
        linesOf(known.left.values), coarse, Image::reduced);
  }
};

}  // namespace Ifpack2RSAI
