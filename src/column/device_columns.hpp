#pragma once

#include "column/column_record.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// Builds columns with a thread of the device for each. All start in the smallest workspace, of
/// which many fit at once, and a column that outgrows one starts again in the next. One that
/// outgrows the last, or needs a QR, is left unfinished. That depends on the column alone.
template <class Scalar>
class DeviceColumns {
 public:
  /// Whether the device has the growth rule and the kernel. Refining an M that failed is left to
  /// the host too, as those columns are long.
  static bool takes(const ColumnSettings& settings) {
    return settings.growth == GrowthRule::factor ||
           (settings.growth == GrowthRule::rsai && settings.kernel == KernelChoice::fast &&
            settings.rescueAfter > 0);
  }

  /// None of them is finished. All is on the device.
  DeviceColumns(const ColumnSettings& settings, const ColumnSet<Scalar>& start, Index count);

  /// Runs each column until it is finished, is given up, or lacks a line of A, which it then marks
  /// as wanted there. Call it again once A holds those lines; such a column then starts again.
  void advance(const LocalMatrix<Scalar>& A);

  ColumnSet<Scalar> columns() const;

 private:
  ColumnSettings settings_;
  ColumnSet<Scalar> start_;
  Array<ColumnRecord<Scalar>> records_;
  Array<signed char> tier_;  ///< The workspace that each column tries next.
  GrowingArena<Place::device> finished_;
};

}  // namespace Ifpack2RSAI
