#pragma once

#include "multilevel/coarsening/aggregates.hpp"
#include "multilevel/coarsening/coarsening.hpp"

namespace Ifpack2RSAI {

/// Marks an independent set of the unknowns and ghosts that have few neighbours, those with fewest
/// first. Collective.
template <class Scalar>
Array<int> lowDegreeSetOf(const SquareMatrix<Scalar>& matrix) {
  // Eliminating a node with four neighbours adds at most two edges more than it takes.
  constexpr Index mostNeighbours = 4;
  constexpr int rounds = 3;
  const SquareLines<Scalar>& A = matrix;
  auto isChosen = filled("elimination::chosen", matrix.numbering.size(), 0);
  for (int round = 0; round < rounds; ++round) {
    const auto priority = tabulated<double>(
        "elimination::draw", matrix.numbering.size(), KOKKOS_LAMBDA(Index i) {
          if (i >= A.rows.count() || A.rows[i].length > mostNeighbours + 1) return 0.0;
          const Line<Scalar> row = A.rows[i];
          bool isFree = A.diagonal(i) != Scalar(0) || row.length == 0;
          for (Index t = 0; t < row.length; ++t) isFree &= isChosen(row.index[t]) == 0;
          return isFree ? mostNeighbours + 2 - row.length + pseudoRandom(A.globalOf(i)) : 0.0;
        });
    matrix.halo.update(priority);
    forEach(
        "elimination::win", matrix.count(), KOKKOS_LAMBDA(Index i) {
          const Line<Scalar> row = A.rows[i];
          bool wins = priority(i) > 0;
          for (Index t = 0; t < row.length && wins; ++t)
            wins = row.index[t] == i || priority(i) > priority(row.index[t]);
          isChosen(i) |= wins ? 1 : 0;
        });
    matrix.halo.update(isChosen);
  }
  return isChosen;
}

/// Livne and Brandt's low-degree elimination, for a Hermitian A. P solves the rows of an
/// independent set exactly, so R A P is the Schur complement. A level on which too few would go is
/// left to another coarsening.
template <class Crs>
class Elimination final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  explicit Elimination(std::shared_ptr<const Coarsening<Crs>> otherwise)
      : otherwise_(std::move(otherwise)) {}

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const override {
    const SquareMatrix<Scalar>& matrix = level.lines;
    const SquareLines<Scalar>& A = matrix;
    const Unknowns<Scalar>& known = level.unknowns;
    if (known.nearNull.width != 1 || known.node.width + known.field.width > 0)
      return otherwise_->transfers(level, M);
    const Array<int> isGone = lowDegreeSetOf(matrix);
    const Couplings nodes{matrix.numbering, matrix.halo, {}, {}};
    const Array<GlobalIndex> root = namesOf(nodes);
    forEach(
        "elimination::stay", matrix.count(),
        KOKKOS_LAMBDA(Index i) { root(i) = isGone(i) != 0 ? noRoot : root(i); });
    const Aggregates kept = aggregatesByRoot(root, nodes, 1);
    if (!this->shrinks(level, kept.count)) return otherwise_->transfers(level, M);

    const Array<Index>& coarseOf = kept.of;
    const auto nearNull = filledTable("nearNull", kept.numbering.size(), 1, Wide<Scalar>(0));
    const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
      if (coarseOf(i) != noIndex) {
        *nearNull[coarseOf(i)] = *known.nearNull[i];
        return row.add(coarseOf(i), Scalar(1));
      }
      for (Offset e = A.rows.start(i); e < A.rows.start(i + 1); ++e) {
        const Index c = coarseOf(A.rows.index(e));
        if (c != noIndex) row.add(c, -A.rows.value(e) / A.diagonal(i));
      }
    };
    const auto P = writtenLines<Scalar>(
        "P", matrix.count(),
        KOKKOS_LAMBDA(Index i) { return coarseOf(i) == noIndex ? A.rows[i].length : 1; }, writeRow);
    Halo(kept.numbering).addToOwners(nearNull.values);
    Unknowns<Scalar> coarse;
    coarse.nearNull = {1, nearNull.values.slice(0, kept.numbering.ownCount())};
    coarse.isGuessed = known.isGuessed;
    return transfersBelow(*level.A, {{P, kept.numbering}, 0}, conjugated(P), coarse);
  }

 private:
  std::shared_ptr<const Coarsening<Crs>> otherwise_;
};

}  // namespace Ifpack2RSAI
