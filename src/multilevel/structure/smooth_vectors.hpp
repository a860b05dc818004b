#pragma once

// The smooth vectors of a matrix whose rows or columns may have been scaled: a positive x for which
// A x is small, on the right, and the same for A^T, on the left.

#include "multilevel/structure/dominance.hpp"
#include "multilevel/unknowns.hpp"
#include "prepare/dense_guard.hpp"
#include "prepare/equilibration.hpp"

namespace Ifpack2RSAI {

/// |(A x)_i| over (|A| x)_i, with each row turned to have a positive diagonal.
template <class Scalar>
KOKKOS_FUNCTION double misfitAt(const SquareLines<Scalar>& A, Side side, Index i,
                                const Array<double>& x) {
  const Line<Scalar> line = side == Side::right ? A.rows[i] : A.columns[i];
  double sum = 0, size = 0;
  for (Index t = 0; t < line.length; ++t) {
    const Index j = line.index[t];
    if (j == i) continue;
    sum += realPart(inversePhase(A.diagonal(side == Side::right ? i : j)) * line.value[t]) * x(j);
    size += magnitude(line.value[t]) * x(j);
  }
  const double own = magnitude(A.diagonal(i)) * x(i);
  // A boundary row with a penalty, or with no neighbours, fits no vector.
  return own == 0 || size < 1e-8 * own ? 0 : std::abs(own + sum) / (own + size);
}

/// Its mean over the sample. Collective.
template <class Scalar>
double misfit(const SquareMatrix<Scalar>& matrix, Side side, const Array<Index>& sample,
              const Array<double>& x) {
  const SquareLines<Scalar>& A = matrix;
  return sampleMean(
      matrix.comm(), sample, KOKKOS_LAMBDA(Index i) { return misfitAt(A, side, i, x); });
}

/// Whether many rows, or many columns, sum to about zero, and none is dense, as in a grid.
/// Collective.
template <class Scalar>
bool showsAGrid(const SquareMatrix<Scalar>& matrix, const Array<Index>& sample) {
  const SquareLines<Scalar>& A = matrix;
  const Index longest =
      maxOverRanks(matrix.comm(), std::max(longestOf(A.rows), longestOf(A.columns)));
  const auto ones = filled("ones", matrix.numbering.size(), 1.0);
  const auto fits = KOKKOS_LAMBDA(Index i) {
    return min(misfitAt(A, Side::right, i, ones), misfitAt(A, Side::left, i, ones)) <
           structure::goodMisfit;
  };
  return longest <= LineLengths(matrix.n, matrix.nnz).dense &&
         sampleMean(matrix.comm(), sample, fits) > 0.5;
}

/// x after damped Jacobi sweeps on A x = 0, which keep it positive. Collective.
template <class Scalar>
Array<double> relaxed(const SquareMatrix<Scalar>& matrix, Side side, const Array<double>& start) {
  const Lines<Scalar>& lines = side == Side::right ? matrix.rows : matrix.columns;
  const Array<Scalar>& diagonal = matrix.diagonal;
  // I - D^-1 A, or the same for A^T.
  const Lines<double> step{lines.start, lines.index,
                           allocate<double>("jacobiStep", lines.entries())};
  forEach(
      "jacobiStep", lines.count(), KOKKOS_LAMBDA(Index i) {
        const double factor = diagonal(i) == Scalar(0) ? 0 : -bounded(1.0 / magnitude(diagonal(i)));
        for (Offset e = lines.start(i); e < lines.start(i + 1); ++e) {
          const Index j = lines.index(e);
          step.value(e) =
              j == i ? 0
                     : factor * realPart(inversePhase(diagonal(side == Side::right ? i : j)) *
                                         lines.value(e));
        }
      });
  Array<double> x = copyOf(start), next = copyOf(start);
  for (int sweep = 0; sweep < structure::sweeps; ++sweep) {
    forEach(
        "jacobiSweep", lines.count(), KOKKOS_LAMBDA(Index i) {
          next(i) = diagonal(i) == Scalar(0)
                        ? x(i)
                        : bounded(0.3 * x(i) + 0.7 * max(rowTimes(step, i, x.data()), 0.0));
        });
    std::swap(x, next);
    matrix.halo.update(x);
  }
  return x;
}

/// own / other, or just `own` if `other` is empty, with the ghosts. Collective.
inline Array<double> ratioOf(const Array<double>& own, const Array<double>& other,
                             const Halo& halo) {
  const auto ratio = tabulated<double>(
      "ratio", halo.ownCount,
      KOKKOS_LAMBDA(Index i) { return bounded(other.size() > 0 ? own(i) / other(i) : own(i)); });
  return halo.withGhosts(Table<double>{1, ratio}).values;
}

/// The constant, as a discretisation leaves it, where that fits. Else the scales that balance A are
/// a guess that does not depend on the user's, and relaxation improves it. Collective.
template <class Scalar>
SmoothVectors smoothVectorsOf(const SquareMatrix<Scalar>& A, const Scales& scales) {
  const Array<Index> sample = sampleOf(A, structure::largeSample);
  auto ones = filled("ones", A.numbering.size(), 1.0);
  const double ofRight = misfit(A, Side::right, sample, ones),
               ofLeft = misfit(A, Side::left, sample, ones);
  const auto vectorOn = [&](Side side, double ofOnes, double ofOtherSide, const Array<double>& own,
                            const Array<double>& other) {
    if (ofOnes < structure::goodMisfit) return ones;
    // Balancing makes A about symmetric, so the two vectors have the ratio of the two scales.
    const Array<double> guess =
        ratioOf(own, ofOtherSide < structure::goodMisfit ? other : Array<double>(), A.halo);
    const Array<double> x =
        relaxed(A, side, ofOnes < misfit(A, side, sample, guess) ? ones : guess);
    // Where it gains little, the misfit lies in A, as with a mass term, and the constant is as
    // good.
    return misfit(A, side, sample, x) < ofOnes / 3 ? x : ones;
  };
  return {vectorOn(Side::right, ofRight, ofLeft, scales.column, scales.row),
          vectorOn(Side::left, ofLeft, ofRight, scales.row, scales.column)};
}

/// `constants` with the smooth vectors of A, which `scales` balance. Collective.
template <class Scalar>
Unknowns<Scalar> withSmoothVectors(Unknowns<Scalar> constants, const SquareMatrix<Scalar>& A,
                                   const Scales& scales) {
  const SmoothVectors smooth = smoothVectorsOf(A, scales);
  const Table<Wide<Scalar>> constant = constants.nearNull;
  constants.nearNull = {1, tabulated<Wide<Scalar>>(
                               "nearNull", A.count(),
                               KOKKOS_LAMBDA(Index i) { return *constant[i] * smooth.right(i); })};
  constants.left = {1, smooth.left};
  return constants;
}

}  // namespace Ifpack2RSAI
