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
  static std::unique_ptr<ColumnBuilder> create(const LocalMatrix<Scalar>& A,
                                               const ColumnSettings& settings,
                                               const Lines<Scalar>& initialPatterns = {});
  virtual ~ColumnBuilder() = default;

  /// Advances every column until it is finished or lacks a line of A, which it then marks as
  /// wanted there. Returns how many columns wait. Call it again once A holds those lines.
  virtual Index advance(const LocalMatrix<Scalar>& A) = 0;

  /// Makes the next advance() go on, from their patterns, with the finished columns that are above
  /// the goal of these settings. The growth rule and the kernel stay.
  virtual void reopen(const ColumnSettings& settings) = 0;

  /// Their data lives as long as the builder.
  virtual const Array<ColumnRecord<Scalar>>& columns() const = 0;
};

}  // namespace Ifpack2RSAI
