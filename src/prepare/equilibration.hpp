#pragma once

// Brings the rows and columns of A near to unit 2-norm.
//
// Each norm is summed by its owner in global order, and only maxima are taken across ranks, so
// the scales are the same bits on any ranks and threads. All functions are collective.

#include "prepare/settings.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/halo.hpp"

namespace Ifpack2RSAI {

KOKKOS_INLINE_FUNCTION double bounded(double scale) { return clamp(scale, 1e-305, 1e305); }

/// The scaled matrix has the entries a_ij row(i) column(j). Both cover the ghosts too.
struct Scales {
  Array<double> row;
  Array<double> column;
  int sweeps = 0;
  double off = 1;  ///< The largest factor by which a squared norm was off in the last sweep.
};

/// They bring values to the ghosts of a matrix.
struct Halos {
  template <class Scalar>
  explicit Halos(const DistributedMatrix<Scalar>& A)
      : rows(A.halo ? *A.halo : Halo(A.rows.numbering)),
        columns(A.halo ? *A.halo : Halo(A.columns.numbering)) {}

  Halo rows;
  Halo columns;
};

namespace equilibration {

/// Matrices of circuits and devices need so many.
inline constexpr int mostMaxNormSweeps = 10, mostTwoNormSweeps = 30;
inline constexpr double maxNormTolerance = 8, twoNormTolerance = 1.05, roughTolerance = 1.3;

/// Half a sweep of Ruiz's: next = own / sqrt(the line's largest scaled entry). It cannot overflow.
/// Returns the largest factor by which such an entry was off 1.
template <class Scalar>
double balanceLargestEntries(const Lines<Scalar>& lines, const Array<double>& own,
                             const Array<double>& other, const Array<double>& next) {
  return largestOf<double>(
      "balanceLargestEntries", lines.count(), KOKKOS_LAMBDA(Index l) {
        const Line<Scalar> line = lines[l];
        double largest = 0;
        for (Index t = 0; t < line.length; ++t)
          largest = max(largest, magnitude(line.value[t]) * other(line.index[t]));
        largest = largest > 0 ? largest * own(l) : 1;
        next(l) = bounded(own(l) / std::sqrt(largest));
        return max(largest, 1 / largest);
      });
}

/// Half a sweep of Sinkhorn's on the squared entries: own /= the line's scaled norm. Going half as
/// far again takes a third of the sweeps. Returns the largest factor by which a square was off 1.
template <class Scalar>
double balanceNorms(const Lines<Scalar>& lines, const Array<double>& own,
                    const Array<double>& other, bool overshoots) {
  return largestOf<double>(
      "balanceNorms", lines.count(), KOKKOS_LAMBDA(Index l) {
        const Line<Scalar> line = lines[l];
        const double scale = own(l);
        double sum = 0;
        for (Index t = 0; t < line.length; ++t)
          sum += squared(magnitude(line.value[t]) * other(line.index[t]) * scale);
        if (sum == 0) return 1.0;
        const double norm = std::sqrt(sum);
        own(l) = bounded(scale / (overshoots ? norm * std::sqrt(clamp(norm, 0.25, 4.0)) : norm));
        return max(sum, 1 / sum);
      });
}

/// A whole sweep. Returns this rank's factor for the columns.
template <class Scalar>
double balanceNorms(const DistributedMatrix<Scalar>& A, const Halos& halos, Scales& scales,
                    bool overshoots) {
  balanceNorms(A.rows.lines, scales.row, scales.column, overshoots);
  halos.rows.update(scales.row);
  const double off = balanceNorms(A.columns.lines, scales.column, scales.row, overshoots);
  halos.columns.update(scales.column);
  ++scales.sweeps;
  return off;
}

inline Scales unitScales(const Halos& halos) {
  return {filled("rowScales", halos.rows.size, 1.0),
          filled("columnScales", halos.columns.size, 1.0)};
}

/// `isRough` settles for less, and gets there in longer steps.
template <class Scalar>
Scales fromScratch(const DistributedMatrix<Scalar>& A, const Halos& halos, bool isRough) {
  Scales scales = unitScales(halos), next = unitScales(halos);
  for (int s = 0; s < mostMaxNormSweeps; ++s) {
    const double off =
        std::max(balanceLargestEntries(A.rows.lines, scales.row, scales.column, next.row),
                 balanceLargestEntries(A.columns.lines, scales.column, scales.row, next.column));
    std::swap(scales.row, next.row);
    std::swap(scales.column, next.column);
    halos.rows.update(scales.row);
    halos.columns.update(scales.column);
    ++scales.sweeps;
    if (maxOverRanks(A.comm(), off) < maxNormTolerance) break;
  }
  for (int s = 0; s < mostTwoNormSweeps; ++s) {
    const double off = balanceNorms(A, halos, scales, isRough && s > 0);
    // Each look takes a reduction.
    if (isRough && s > 0 && s % 3 != 2) continue;
    scales.off = maxOverRanks(A.comm(), off);
    if (scales.off < (isRough ? roughTolerance : twoNormTolerance)) break;
  }
  return scales;
}

}  // namespace equilibration

/// `last` are the scales of a matrix with the same maps, or null. They serve again if one more
/// sweep finds them about as good as they were.
template <class Scalar>
Scales scalesOf(const DistributedMatrix<Scalar>& A, const Halos& halos, const Settings& settings,
                const Scales* last) {
  if (settings.scaling == Scaling::none) return equilibration::unitScales(halos);
  if (last != nullptr && settings.filters()) {
    Scales scales{extended(last->row, halos.rows.ownCount, halos.rows.size, 1.0),
                  extended(last->column, halos.columns.ownCount, halos.columns.size, 1.0), 0,
                  last->off};
    halos.columns.update(scales.column);
    if (maxOverRanks(A.comm(), equilibration::balanceNorms(A, halos, scales, false)) <=
        2 * last->off)
      return scales;
  }
  return equilibration::fromScratch(A, halos, settings.filters());
}

}  // namespace Ifpack2RSAI
