#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/structure/ties.hpp"

namespace Ifpack2RSAI {

/// On the finest level of a Hermitian A, the multipliers and the followers go, and P gives each
/// follower the value that its tie asks for. R A P is then the matrix of the tied solid. The
/// followers are the other unknowns in whose rows M has an entry, so there may be none.
template <class Crs>
class TieElimination final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const override {
    const SquareMatrix<Scalar>& matrix = level.lines;
    const SquareLines<Scalar>& A = matrix;
    const Lines<Scalar> solved = detached(M).rows;
    const Index count = matrix.count();
    const Array<Index> kept = indicesWhere(
        "ties::stay", count,
        KOKKOS_LAMBDA(Index i) { return !isTie(A, i) && solved[i].length == 0; });
    const auto numbered = numberingOfKept(matrix, kept);
    const Array<Index>& coarseOf = numbered.first;

    // P = (I - M A) P0, where P0 injects, and only the rows of the ties count.
    const auto ties = writtenLines<Scalar>(
        "ties::rows", count, KOKKOS_LAMBDA(Index i) { return isTie(A, i) ? A.rows[i].length : 0; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          const Line<Scalar> tie = isTie(A, i) ? A.rows[i] : Line<Scalar>{};
          for (Index t = 0; t < tie.length; ++t) {
            if (coarseOf(tie.index[t]) != noIndex) row.add(coarseOf(tie.index[t]), -tie.value[t]);
          }
        });
    const DistributedRows<Scalar> left = detached(M).attachedTo(matrix.numbering);
    DistributedProduct<Scalar> P =
        product<Scalar>(left.rows, Halo(left.columns), {ties, numbered.second});
    const Lines<Scalar> followers = P.rows;
    P.rows = writtenLines<Scalar>(
        "P", count, KOKKOS_LAMBDA(Index i) { return followers[i].length + 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          if (coarseOf(i) != noIndex) row.add(coarseOf(i), Scalar(1));
          for (Offset e = followers.start(i); e < followers.start(i + 1); ++e)
            row.add(followers.index(e), followers.value(e));
        });

    const Unknowns<Scalar>& fine = level.unknowns;
    const Table<Index> node{
        fine.node.width, tabulated<Index>(
                             "ties::nodes", fine.node.width * sizeOf(kept), KOKKOS_LAMBDA(Index c) {
                               while (c > 0 && fine.nodeOf(kept(c - 1)) == fine.nodeOf(kept(c)))
                                 --c;
                               return c;
                             })};
    return transfersBelow(*level.A, P, conjugated(P.rows),
                          {rowsOf(fine.nearNull, kept),
                           fine.blockSize,
                           node,
                           rowsOf(fine.field, kept),
                           {},
                           rowsOf(fine.coordinates, kept)},
                          Image::reducedDefinite);
  }
};

}  // namespace Ifpack2RSAI
