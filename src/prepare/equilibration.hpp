#pragma once

#include <cmath>

#include "prepare/settings.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/import_plan.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

inline double bounded(double scale) { return std::clamp(scale, 1e-305, 1e305); }

/// The scaled matrix has the entries a_ij row(i) column(j). Both cover the ghosts too.
struct Scales {
  Array<double> row;
  Array<double> column;
  int sweeps = 0;
};

/// The plans that bring values to the ghosts of a matrix.
struct Halos {
  /// Collective.
  template <class Scalar>
  explicit Halos(const DistributedMatrix<Scalar>& A)
      : rows(A.rows.numbering), columns(A.columns.numbering) {}

  ImportPlan rows;
  ImportPlan columns;
};

/// Brings the rows and columns of A near to unit 2-norm.
///
/// Each norm is summed by its owner in global order, and only maxima are taken across ranks, so
/// the scales are the same bits on any ranks and threads.
template <class Scalar>
class Equilibration {
 public:
  Equilibration(const DistributedMatrix<Scalar>& A, const Halos& halos) : A_(A), halos_(halos) {}

  Scales unit() const {
    return {filled("rowScales", A_.rows.numbering.size(), 1.0),
            filled("columnScales", A_.columns.numbering.size(), 1.0)};
  }

  Scales fromScratch() const {
    Scales scales = unit();
    balanceLargestEntries(scales);
    balanceNorms(scales);
    return scales;
  }

 private:
  static constexpr int mostMaxNormSweeps = 10;
  static constexpr double maxNormTolerance = 8;
  static constexpr int mostTwoNormSweeps = 30;
  static constexpr double twoNormTolerance = 1.05;

  static double offOne(double x) { return std::max(x, 1 / x); }

  double largestOnAnyRank(double value) const {
    A_.team().reduce(Totals().max(value));
    return value;
  }

  // Ruiz's sweeps. They treat rows and columns alike, and cannot overflow.
  void balanceLargestEntries(Scales& scales) const {
    const auto sweep = [](const Lines<Scalar>& lines, const Array<double>& own,
                          const Array<double>& other, const Array<double>& next) {
      return largestOf("balanceLargestEntries", lines.count(), [&](Index l) {
        const Line<Scalar> line = lines[l];
        double largest = 0;
        for (Index t = 0; t < line.length; ++t) {
          largest = std::max(largest, magnitude(line.value[t]) * other(line.index[t]));
        }
        largest = largest > 0 ? largest * own(l) : 1;
        next(l) = bounded(own(l) / std::sqrt(largest));
        return offOne(largest);
      });
    };
    Scales next = unit();
    for (int s = 0; s < mostMaxNormSweeps; ++s) {
      const double off = std::max(sweep(A_.rows.lines, scales.row, scales.column, next.row),
                                  sweep(A_.columns.lines, scales.column, scales.row, next.column));
      std::swap(scales.row, next.row);
      std::swap(scales.column, next.column);
      halos_.rows.update(scales.row);
      halos_.columns.update(scales.column);
      ++scales.sweeps;
      if (largestOnAnyRank(off) < maxNormTolerance) break;
    }
  }

  // Sinkhorn's sweeps on the squared entries.
  void balanceNorms(Scales& scales) const {
    const auto sweep = [&](const Lines<Scalar>& lines, const Array<double>& own,
                           const Array<double>& other) {
      return largestOf("balanceNorms", lines.count(), [&](Index l) {
        const Line<Scalar> line = lines[l];
        const double scale = own(l);
        double sum = 0;
        for (Index t = 0; t < line.length; ++t) {
          sum += squared(magnitude(line.value[t]) * other(line.index[t]) * scale);
        }
        if (sum == 0) return 1.0;
        own(l) = bounded(scale / std::sqrt(sum));
        return offOne(sum);
      });
    };
    for (int s = 0; s < mostTwoNormSweeps; ++s) {
      sweep(A_.rows.lines, scales.row, scales.column);
      halos_.rows.update(scales.row);
      const double off = sweep(A_.columns.lines, scales.column, scales.row);
      halos_.columns.update(scales.column);
      ++scales.sweeps;
      if (largestOnAnyRank(off) < twoNormTolerance) break;
    }
  }

  const DistributedMatrix<Scalar>& A_;
  const Halos& halos_;
};

/// Collective.
template <class Scalar>
Scales scalesOf(const DistributedMatrix<Scalar>& A, const Halos& halos, Scaling scaling) {
  const Equilibration<Scalar> equilibration(A, halos);
  return scaling == Scaling::equilibrate ? equilibration.fromScratch() : equilibration.unit();
}

}  // namespace Ifpack2RSAI
