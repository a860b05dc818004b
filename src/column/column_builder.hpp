#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "column/column_record.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// The columns to build. By default, one for each own row k, from J = {k}.
template <class Scalar>
struct ColumnJobs {
  /// For each own row, the columns of A that J starts with, where the line is not empty.
  Lines<Scalar> initialPatterns;
  /// Or these columns, of which those above the goal go on from their patterns.
  FinishedColumns<Scalar> earlier;
  /// If given, the earlier columns belong to these rows, own or not, and all go on.
  std::optional<std::vector<Index>> rows;
};

/// Builds columns of M on all of a rank's threads.
template <class Scalar>
class ColumnBuilder {
 public:
  static std::unique_ptr<ColumnBuilder> create(const LocalMatrix<Scalar>& A,
                                               const ColumnSettings& settings,
                                               const ColumnJobs<Scalar>& jobs = {});
  virtual ~ColumnBuilder() = default;

  /// Advances every column until it is finished or lacks a line of A, which it then marks as
  /// wanted there. Returns how many columns wait. Call it again once A holds those lines.
  virtual Index advance(const LocalMatrix<Scalar>& A) = 0;

  /// Before the first advance(): takes the chosen columns off the list, until they are submitted.
  virtual std::vector<Index> withdraw(const std::function<bool(Index)>& isChosen) = 0;
  virtual void submit(const std::vector<Index>& columns) = 0;
  /// Of a column that has not been advanced. It may have no values.
  virtual Line<Scalar> initialPattern(const LocalMatrix<Scalar>& A, Index column) const = 0;

  /// They are finished once none waits.
  virtual FinishedColumns<Scalar> columns() const = 0;
};

}  // namespace Ifpack2RSAI
