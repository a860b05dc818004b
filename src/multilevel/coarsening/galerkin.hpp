#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "prepare/hermitian_form.hpp"
#include "sparse/product.hpp"
#include "tpetra/ownership.hpp"

namespace Ifpack2RSAI {

/// For each coarse row, about what its diagonal entry would be if no terms cancelled:
/// the sum of |r_ci| |a_ii| max_j |p_ij|. Collective.
template <class Scalar>
Array<double> uncancelledDiagonal(const DistributedRows<Scalar>& restriction,
                                  const Array<Scalar>& diagonal, const Lines<Scalar>& P) {
  const auto fine = allocate<double>("galerkin::fineSizes", restriction.columns.size());
  forEach(
      "galerkin::fineSizes", P.count(), KOKKOS_LAMBDA(Index i) {
        double largest = 0;
        for (Offset e = P.start(i); e < P.start(i + 1); ++e)
          largest = max<double>(largest, magnitude(P.value(e)));
        fine(i) = largest * magnitude(diagonal(i));
      });
  Halo(restriction.columns).update(fine);
  const Lines<Scalar>& R = restriction.rows;
  return tabulated<double>(
      "galerkin::sizes", R.count(), KOKKOS_LAMBDA(Index c) {
        double sum = 0;
        for (Offset e = R.start(c); e < R.start(c + 1); ++e)
          sum += magnitude(R.value(e)) * fine(R.index(e));
        return sum;
      });
}

/// R A P, in global order and without zeros. `patterns` may be null. Collective.
///
/// Where a floating part has shrunk to one aggregate, its rows are rounding error, which a smoother
/// would magnify. They are cleared. Other small entries stay: adding them to the diagonal saves
/// little, and can turn the sign of the slow mode of an island that conducts well.
template <class Scalar>
DistributedRows<Scalar> galerkinProduct(const DistributedRows<Scalar>& R,
                                        const SquareMatrix<Scalar>& A,
                                        const DistributedRows<Scalar>& P,
                                        ProductPatterns* patterns) {
  DistributedRows<Scalar> coarse = tripleProduct<Scalar>(R, {A.rows, A.numbering}, P, patterns);
  const Lines<Scalar> all = coarse.rows;
  sortLines(all, coarse.columns.indices());

  const Array<double> sizes = uncancelledDiagonal(R, A.diagonal, P.rows);
  const double noise = noiseLevel<Scalar>();
  const auto isNoise = filled("galerkin::isNoise", coarse.columns.size(), 0);
  const bool losesEntries = anyOf(
      "galerkin::findNoise", all.count(), KOKKOS_LAMBDA(Index i) {
        bool isSmall = true, hasZero = false;
        for (Offset e = all.start(i); e < all.start(i + 1); ++e) {
          isSmall &= magnitude(all.value(e)) <= noise * sizes(i);
          hasZero |= all.value(e) == Scalar(0);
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
  return withUsedGhosts(coarse);
}

/// The next level. Collective.
template <class Crs>
Level<Crs> coarseLevel(const Level<Crs>& fine, const Transfers<Crs>& transfers) {
  const MapPointer<Crs> map = transfers.R->getRowMap();
  const Numbering coarse(std::make_shared<TpetraOwnership<typename Crs::map_type>>(map));
  const auto A =
      galerkinProduct(detached(*transfers.R).attachedTo(fine.lines.numbering), fine.lines,
                      detached(*transfers.P).attachedTo(coarse), transfers.patterns.get());
  Level<Crs> next = levelOf<Crs>(fine.isHermitian ? hermitianMatrixOf(A) : squareMatrixOf(A), map,
                                 transfers.coarse, fine.isHermitian);
  next.isCoarse = true;
  return next;
}

}  // namespace Ifpack2RSAI
