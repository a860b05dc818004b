#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/structure/hints.hpp"

namespace Ifpack2RSAI {

/// For the own nodes and their ghosts, the numbers of their first unknowns in a numbering that
/// gives each node `spaces` of them, and that numbering. Collective.
inline std::pair<Array<Index>, Numbering> unknownsAtNodes(const Numbering& nodes, const Halo& halo,
                                                          Index spaces) {
  Numbering unknowns = contiguousNumbering(nodes.comm(), spaces * nodes.ownCount());
  const GlobalIndex first = unknowns.ownership().indices.first;
  const auto globals = tabulated<GlobalIndex>(
      "spaces::number", spaces * nodes.size(), KOKKOS_LAMBDA(Index c) { return first + c; });
  halo.update(globals, spaces);
  const Array<Index> numbers = unknowns.enterAll(globals);
  return {numbers, unknowns};
}

/// Hiptmair and Xu's spaces for edge elements: the gradients of nodal functions, and each component
/// of the nodal vector fields. They stand side by side in one coarse level, as scalar problems.
template <class Crs>
class AuxiliarySpaces final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  explicit AuxiliarySpaces(Gradient<Scalar> gradient) : gradient_(std::move(gradient)) {}

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs&) const override {
    const SquareLines<Scalar>& A = level.lines;
    const Numbering& nodes = gradient_.D0.columns;
    const Lines<Scalar>& D0 = gradient_.D0.rows;
    const Halo halo(nodes);
    const Table<double> x = halo.withGhosts(gradient_.coordinates);
    const Index spaces = 1 + x.width;
    const auto numbered = unknownsAtNodes(nodes, halo, spaces);
    const Array<Index>& numberOf = numbered.first;
    const Numbering& unknowns = numbered.second;

    // The gradient of a node on a fixed edge would have a curl.
    const auto isFixed = KOKKOS_LAMBDA(Index e) {
      double all = 0;
      for (Offset t = A.rows.start(e); t < A.rows.start(e + 1); ++t)
        all += magnitude(A.rows.value(t));
      return all <= (1 + 1e-6) * magnitude(A.diagonal(e));
    };
    const auto onWall = filled("spaces::walls", nodes.size(), 0);
    forEach(
        "spaces::walls", D0.count(), KOKKOS_LAMBDA(Index e) {
          for (Offset t = D0.start(e); t < D0.start(e + 1) && isFixed(e); ++t)
            onWall(D0.index(t)) = 1;
        });
    halo.addToOwners(onWall);
    halo.update(onWall);

    const auto writeRow = KOKKOS_LAMBDA(Index e, LineWriter<Scalar> & row) {
      const Line<Scalar> ends = isFixed(e) ? Line<Scalar>{} : D0[e];
      double all = 0, along[3] = {};
      for (Index t = 0; t < ends.length; ++t) {
        all += magnitude(ends.value[t]);
        for (Index d = 0; d < x.width; ++d)
          along[d] += realPart(ends.value[t]) * (x[ends.index[t]][d] - x[ends.index[0]][d]);
      }
      for (Index t = 0; t < ends.length; ++t) {
        const Index first = spaces * ends.index[t];
        if (onWall(ends.index[t]) == 0) row.add(numberOf(first), ends.value[t]);
        for (Index d = 0; d < x.width; ++d) {
          if (along[d] != 0)
            row.add(numberOf(first + 1 + d),
                    times(Scalar(1), along[d] * magnitude(ends.value[t]) / all));
        }
      }
    };
    const Lines<Scalar> P = writtenLines<Scalar>(
        "P", D0.count(), KOKKOS_LAMBDA(Index e) { return spaces * D0[e].length; }, writeRow);

    // With columns of unit size in the weights of the diagonal, a gradient on which A is no more
    // than rounding error gets a harmless smoother.
    const Lines<Scalar> columns = transposed(P, unknowns.size());
    const auto squares = tabulated<double>(
        "spaces::sizes", unknowns.size(), KOKKOS_LAMBDA(Index c) {
          double sum = 0;
          for (Offset t = columns.start(c); t < columns.start(c + 1); ++t)
            sum +=
                squared(Wide<Scalar>(columns.value(t))) * magnitude(A.diagonal(columns.index(t)));
          return sum;
        });
    const Halo coarseHalo(unknowns);
    coarseHalo.addToOwners(squares);
    coarseHalo.update(squares);
    forEach(
        "spaces::scale", P.entries(), KOKKOS_LAMBDA(Offset t) {
          P.value(t) = times(P.value(t), 1 / std::sqrt(squares(P.index(t))));
        });
    Unknowns<Scalar> coarse;
    coarse.nearNull = {1, tabulated<Wide<Scalar>>(
                              "nearNull", unknowns.ownCount(),
                              KOKKOS_LAMBDA(Index c) { return std::sqrt(squares(c)); })};
    Transfers<Crs> transfers =
        transfersBelow(*level.A, {{P, unknowns}, 0}, conjugated(P), coarse, Image::reduced);
    transfers.spaces = spaces;
    return transfers;
  }

 private:
  Gradient<Scalar> gradient_;
};

}  // namespace Ifpack2RSAI
