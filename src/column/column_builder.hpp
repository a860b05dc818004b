#pragma once

#include <memory>

#include "column/column_record.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// Builds the columns of M that belong to a rank's own rows, on all its threads.
template <class Scalar>
class ColumnBuilder {
 public:
  /// `initialPatterns` has a line of columns for each own row, or no lines to start from {k}.
  /// With `earlier` columns, those above the goal go on from their patterns, and the rest stay.
  static std::unique_ptr<ColumnBuilder> create(const LocalMatrix<Scalar>& A,
                                               const ColumnSettings& settings,
                                               const Lines<Scalar>& initialPatterns = {},
                                               const FinishedColumns<Scalar>& earlier = {});
  virtual ~ColumnBuilder() = default;

  /// Advances every column until it is finished or lacks a line of A, which it then marks as
  /// wanted there. Returns how many columns wait. Call it again once A holds those lines.
  virtual Index advance(const LocalMatrix<Scalar>& A) = 0;

  /// Once none waits.
  virtual FinishedColumns<Scalar> columns() const = 0;
};

}  // namespace Ifpack2RSAI
