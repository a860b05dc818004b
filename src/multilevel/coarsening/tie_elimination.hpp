#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/structure/ties.hpp"

namespace Ifpack2RSAI {

/// The rows of a table for those unknowns.
template <class T>
Table<T> rowsOf(const Table<T>& table, const Array<Index>& list) {
  const Offset width = table.width;
  return {table.width, tabulated<T>(
                           "ties::inject", list.size() * width,
                           KOKKOS_LAMBDA(Offset v) { return table[list(v / width)][v % width]; })};
}

/// On the finest level of a Hermitian A, the multipliers and the followers go, and P gives each
/// follower the value that its tie asks for. R A P is then the matrix of the tied solid. The coarse
/// levels get another coarsening.
template <class Crs>
class TieElimination final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  explicit TieElimination(std::shared_ptr<const Coarsening<Crs>> below)
      : below_(std::move(below)) {}

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const override {
    if (level.isCoarse) return below_->transfers(level, M);
    const SquareMatrix<Scalar>& matrix = level.lines;
    const SquareLines<Scalar>& A = matrix;
    const Lines<Scalar> solved = detached(M).rows;
    const Index count = matrix.count();
    const Array<Index> kept = indicesWhere(
        "ties::stay", count,
        KOKKOS_LAMBDA(Index i) { return !isTie(A, i) && solved[i].length == 0; });
    const std::vector<GlobalIndex> starts = startsOfRanks(matrix.comm(), sizeOf(kept));
    const GlobalIndex first = starts[matrix.comm().getRank()];
    const auto globals = filled("ties::coarse", matrix.numbering.size(), GlobalIndex{noIndex});
    forEach(
        "ties::number", sizeOf(kept), KOKKOS_LAMBDA(Index c) { globals(kept(c)) = first + c; });
    matrix.halo.update(globals);
    Numbering columns(std::make_shared<Contiguous>(matrix.comm(), starts));
    const Array<Index> coarseOf = columns.enterAll(globals);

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
    DistributedProduct<Scalar> P = product<Scalar>(left.rows, Halo(left.columns), {ties, columns});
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
    Transfers<Crs> transfers = this->assemble(level, P, conjugated(P.rows),
                                              {rowsOf(fine.nearNull, kept),
                                               fine.blockSize,
                                               node,
                                               rowsOf(fine.field, kept),
                                               {},
                                               rowsOf(fine.coordinates, kept)});
    transfers.eliminatesTies = true;
    return transfers;
  }

 private:
  std::shared_ptr<const Coarsening<Crs>> below_;
};

}  // namespace Ifpack2RSAI
