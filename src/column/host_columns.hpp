#pragma once

#include <functional>
#include <memory>

#include "column/column_record.hpp"
#include "column/settings.hpp"

namespace Ifpack2RSAI {

/// Builds columns of any length on the host's threads. All that it takes and gives is on the host.
///
/// It runs the column loop in passes. No thread allocates: a column that is short of room begins
/// again in the next pass, and the room is made in between.
template <class Scalar>
class HostColumns {
 public:
  /// The unfinished ones of `count` columns are due. Column c belongs to row rows[c], or to row c
  /// if there is no such list.
  HostColumns(const ColumnSettings& settings, const ColumnSet<Scalar>& start, Index count,
              std::vector<Index> rows = {});

  /// Advances every column until it is finished or lacks a line of A, which it then marks as
  /// wanted there. Call it again once A holds those lines.
  void advance(const LocalMatrix<Scalar>& A);

  /// Takes the chosen columns off the list of those that are due.
  std::vector<Index> withdraw(const std::function<bool(Index)>& isChosen);
  void submit(const std::vector<Index>& columns) {
    due_.insert(due_.end(), columns.begin(), columns.end());
  }

  const Array<ColumnRecord<Scalar>>& records() const { return records_; }

  /// Once none waits.
  ColumnSet<Scalar> columns() const;

 private:
  template <class Loop>
  void advanceWith(const LocalMatrix<Scalar>& A);
  template <class Loop>
  std::vector<unsigned char> runPass(const LocalMatrix<Scalar>& A, std::vector<Loop>& loops);

  ColumnSettings settings_;
  ColumnSet<Scalar> start_;
  std::vector<Index> rows_;
  Array<ColumnRecord<Scalar>> records_;
  std::vector<Index> due_;  ///< The columns for the next pass.
  Capacity capacity_;
  Array<char> workspaces_;
  GrowingArena<Place::host> finished_, waiting_;
};

}  // namespace Ifpack2RSAI
