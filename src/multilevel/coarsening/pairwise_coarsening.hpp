#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/coarsening/pairing.hpp"
#include "multilevel/coarsening/rsai_prolongator.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// The field of each own aggregate, which is that of its members. Collective.
inline Table<int> fieldsOf(const Aggregates& aggregates, const Table<int>& field, Index count) {
  if (field.width == 0) return {};
  const Array<Index>& aggregateOf = aggregates.of;
  const auto sums = filledTable("fields::sums", aggregates.numbering.size(), 2, 0);
  forEach(
      "fields::sums", count, KOKKOS_LAMBDA(Index i) {
        if (aggregateOf(i) == noIndex) return;
        Kokkos::atomic_add(&sums[aggregateOf(i)][0], 1);
        Kokkos::atomic_add(&sums[aggregateOf(i)][1], *field[i]);
      });
  Halo(aggregates.numbering).addToOwners(sums.values, 2);
  return {1, tabulated<int>(
                 "fields", aggregates.numbering.ownCount(),
                 KOKKOS_LAMBDA(Index a) { return sums[a][1] / sums[a][0]; })};
}

enum class Prolongator {
  smoothed,
  plain,
  withSmoothedR  ///< For a positive diagonal: R = R0 (I - omega A M) too.
};

/// For diffusion and transport: pairwise aggregates within each field, P smoothed by M, and R
/// plain. The near-null space is one positive vector.
///
/// Roots with their neighbours would double the storage on a layered medium, and the diagonal in
/// place of M would take over a third more iterations.
template <class Crs>
class PairwiseCoarsening final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  explicit PairwiseCoarsening(Prolongator prolongator) : prolongator_(prolongator) {}

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const override {
    const SquareMatrix<Scalar>& A = level.lines;
    const Unknowns<Scalar>& known = level.unknowns;
    const Table<Wide<Scalar>>& nearNull = known.nearNull;
    const Table<double> right{
        1, tabulated<double>(
               "right", A.count(), KOKKOS_LAMBDA(Index i) { return realPart(*nearNull[i]); })};
    const SmoothVectors smooth{A.halo.withGhosts(right).values,
                               A.halo.withGhosts(known.left).values};
    const Array<Role> role = rolesOf(A, smooth.right);
    // With few neighbours to a row, P reaches too little of an aggregate of eight.
    const Aggregates aggregates = pairwiseAggregates(
        couplingsOf(A, smooth, role, A.halo.withGhosts(known.field)), A.nnz <= 6 * A.n ? 2 : 3);
    if (!this->shrinks(level, aggregates.count)) return std::nullopt;

    DistributedProduct<Scalar> P{{{}, aggregates.numbering}, 0};
    if (prolongator_ == Prolongator::plain) {
      P.rows = membership<Scalar>(
          aggregates, A.count(),
          KOKKOS_LAMBDA(Index i) { return times(Scalar(1), smooth.right(i)); });
    } else {
      P = rsaiProlongator(detached(M).attachedTo(A.numbering), A.rows, smooth.right, role,
                          aggregates);
    }
    const Array<Scalar>& diagonal = A.diagonal;
    Lines<Scalar> columnsOfR;
    if (prolongator_ == Prolongator::withSmoothedR) {
      const auto R = rsaiProlongator(transposeOf(detached(M).attachedTo(A.numbering), A.numbering),
                                     A.columns, smooth.left, role, aggregates);
      columnsOfR = renumbered(R.rows, R.columns.ghosts(), P.columns);
    } else {
      columnsOfR = membership<Scalar>(
          aggregates, A.count(),
          KOKKOS_LAMBDA(Index i) { return times(inversePhase(diagonal(i)), smooth.left(i)); });
    }
    const Index own = aggregates.numbering.ownCount();
    return transfersBelow(*level.A, P, columnsOfR,
                          {filledTable("nearNull", own, 1, Wide<Scalar>(1)),
                           1,
                           {},
                           fieldsOf(aggregates, known.field, A.count()),
                           filledTable("left", own, 1, 1.0),
                           {}});
  }

 private:
  Prolongator prolongator_;
};

}  // namespace Ifpack2RSAI
