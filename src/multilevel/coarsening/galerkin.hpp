#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "prepare/hermitian_form.hpp"
#include "sparse/product.hpp"
#include "tpetra/ownership.hpp"

namespace Ifpack2RSAI {

/// For each own coarse row, about what its diagonal entry would be if no terms cancelled:
/// the sum of |r_ci| |a_ii| max_j |p_ij|. Collective.
template <class Scalar>
Array<double> uncancelledDiagonal(const Lines<Scalar>& R, const Array<Scalar>& diagonal,
                                  const Lines<Scalar>& P, const Halo& coarseHalo) {
  const auto fine = tabulated<double>(
      "galerkin::fineSizes", P.count(), KOKKOS_LAMBDA(Index i) {
        double largest = 0;
        for (Offset e = P.start(i); e < P.start(i + 1); ++e)
          largest = max<double>(largest, magnitude(P.value(e)));
        return largest * magnitude(diagonal(i));
      });
  auto sizes = tabulated<double>(
      "galerkin::sizes", R.count(), KOKKOS_LAMBDA(Index c) {
        double sum = 0;
        for (Offset e = R.start(c); e < R.start(c + 1); ++e)
          sum += magnitude(R.value(e)) * fine(R.index(e));
        return sum;
      });
  coarseHalo.addToOwners(sizes);
  return sizes;
}

/// H with A = (H + H^H) / 2, for a Hermitian A. Between own unknowns it has only the entries left
/// of the diagonal, doubled. Those of ghosts stay, or the last rank would get all their work.
template <class Scalar>
Lines<Scalar> lowerHalfOf(const Lines<Scalar>& A) {
  return writtenLines<Scalar>(
      "lowerHalf", A.count(), KOKKOS_LAMBDA(Index i) { return A[i].length; },
      KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & half) {
        const Line<Scalar> row = A[i];
        const Index own = A.count();
        for (Index t = 0; t < row.length; ++t) {
          const Index j = row.index[t];
          if (j <= i || j >= own) half.add(j, times(row.value[t], j < i ? 2 : 1));
        }
      });
}

/// The entries of R A P whose row and column are alike modulo `spaces`, by their global indices.
template <class Scalar>
Product<Scalar> productWithinSpaces(const Lines<Scalar>& R, const Lines<Scalar>& A,
                                    const DistributedRows<Scalar>& P, Index spaces) {
  const GlobalIndices globalOf = P.columns.indices();
  const Lines<Scalar>& all = P.rows;
  Product<Scalar> stacked;
  for (Index s = 0; s < spaces; ++s) {
    const Product<Scalar> part = tripleProduct(
        filtered(
            R, KOKKOS_LAMBDA(Index c, Offset) { return globalOf(c) % spaces == s; }),
        A,
        filtered(
            all, KOKKOS_LAMBDA(Index, Offset e) { return globalOf(all.index(e)) % spaces == s; }),
        P.columns.size(), nullptr);
    stacked = {joined(stacked.rows, part.rows), stacked.multiplyAdds + part.multiplyAdds};
  }
  const Lines<Scalar>& rows = stacked.rows;
  return {gatheredLines<Scalar>(
              "galerkin::spaces", R.count(),
              KOKKOS_LAMBDA(Index c) {
                return rows[static_cast<Index>(globalOf(c) % spaces) * R.count() + c];
              }),
          stacked.multiplyAdds};
}

/// R A P, in global order and without zeros. R has a row for each index that P's numbering has.
/// `patterns` may be null. Collective.
///
/// Each rank multiplies its own rows of A, and sends the sums that belong to others. So no row of A
/// travels, and the work stays spread where the coarse level moves to fewer ranks.
///
/// Where a floating part has shrunk to one aggregate, its rows are rounding error, which a smoother
/// would magnify. They are cleared. Other small entries stay: adding them to the diagonal saves
/// little, and can turn the sign of the slow mode of an island that conducts well.
template <class Scalar>
DistributedProduct<Scalar> galerkinProduct(const Lines<Scalar>& R, const SquareMatrix<Scalar>& A,
                                           const DistributedRows<Scalar>& P,
                                           ProductPatterns* patterns, bool isHermitian,
                                           Index spaces = 1) {
  const Halo coarseHalo(P.columns);
  DistributedRows<Scalar> coarse = withGhostRows(P, A.halo);
  Product<Scalar> own;
  together(A.comm(), [&] {
    const Lines<Scalar> middle = isHermitian ? lowerHalfOf(A.rows) : A.rows;
    own = spaces > 1 ? productWithinSpaces(R, middle, coarse, spaces)
                     : tripleProduct(R, middle, coarse.rows, coarse.columns.size(), patterns);
  });
  coarse.rows =
      exportedToOwners(own.rows, coarseHalo, coarse.columns, EntryOrder::local, Repeats::summed);
  sortLines(coarse.rows, coarse.columns.indices());
  if (isHermitian) {
    const SquareMatrix<Scalar> half = squareMatrixOf(coarse);
    coarse = {hermitianPartOf(half, filled("ones", half.numbering.size(), 1.0)), half.numbering};
  }
  const Lines<Scalar> all = coarse.rows;

  const Array<double> sizes = uncancelledDiagonal(R, A.diagonal, P.rows, coarseHalo);
  // A gradient's energy is far below the usual noise and yet counts. A trace on the diagonal keeps
  // the rounding errors in those that stay from making the levels below indefinite.
  const double trace = spaces > 1 ? 8 * machineEpsilon<Real<Scalar>> : 0;
  const double noise = spaces > 1 ? 16 * trace : noiseLevel<Scalar>();
  const auto isNoise = filled("galerkin::isNoise", coarse.columns.size(), 0);
  const bool losesEntries = anyOf(
      "galerkin::findNoise", all.count(), KOKKOS_LAMBDA(Index i) {
        bool isSmall = true, hasZero = false;
        for (Offset e = all.start(i); e < all.start(i + 1); ++e) {
          isSmall &= magnitude(all.value(e)) <= noise * sizes(i);
          hasZero |= all.value(e) == Scalar(0);
          if (trace > 0 && all.index(e) == i)
            all.value(e) += times(inversePhase(all.value(e)), trace * sizes(i));
        }
        isNoise(i) = isSmall ? 1 : 0;
        return isSmall || hasZero;
      });
  if (onAnyRank(A.comm(), losesEntries)) {
    Halo(coarse.columns).update(isNoise);
    coarse.rows = filtered(
        all, KOKKOS_LAMBDA(Index i, Offset e) {
          return isNoise(i) == 0 && isNoise(all.index(e)) == 0 && all.value(e) != Scalar(0);
        });
  }
  return {withUsedGhosts(coarse), own.multiplyAdds};
}

/// The next level. Collective.
template <class Crs>
Level<Crs> coarseLevel(const Level<Crs>& fine, const Transfers<Crs>& transfers) {
  const MapPointer<Crs> map = transfers.P->getDomainMap();
  const Numbering coarse(std::make_shared<TpetraOwnership<typename Crs::map_type>>(map));
  const auto A = galerkinProduct(detached(*transfers.R).rows, fine.lines,
                                 detached(*transfers.P).attachedTo(coarse),
                                 transfers.patterns.get(), fine.isHermitian, transfers.spaces);
  SquareMatrix<ScalarOf<Crs>> lines = fine.isHermitian ? hermitianMatrixOf(A) : squareMatrixOf(A);
  const bool becomesHermitian = transfers.image == Image::reducedDefinite;
  if (becomesHermitian) lines = hermitianFormOf(lines).A.value_or(lines);
  Level<Crs> next =
      levelOf<Crs>(lines, map, transfers.coarse, fine.isHermitian || becomesHermitian);
  next.isCoarse = true;
  next.multiplyAdds = A.multiplyAdds;
  return next;
}

/// The same level in another basis. Collective.
template <class Crs>
Level<Crs> inBasis(const Level<Crs>& level, const Transfers<Crs>& basis) {
  Level<Crs> changed = coarseLevel(level, basis);
  changed.isCoarse = level.isCoarse;
  changed.multiplyAdds += level.multiplyAdds;
  changed.bases = level.bases;
  changed.bases.push_back(basis);
  return changed;
}

}  // namespace Ifpack2RSAI
