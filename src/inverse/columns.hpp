#pragma once

#include "inverse/column_tally.hpp"
#include "sparse/costs.hpp"
#include "sparse/distributed_matrix.hpp"

namespace Ifpack2RSAI {

/// The finished columns of the inverse of a prepared matrix, one for each own row.
template <class Scalar>
struct Columns {
  ColumnSet<Scalar> own;
  Numberings numberings;  ///< Those of the prepared matrix, with the ghosts that the columns met.
  ColumnTally tally;      ///< Over all ranks.
  std::int64_t bytesHeld = 0;
  Costs costs;

  DetachedRows<Scalar> patterns() const {
    return {{own.lines.start, own.lines.index, {}}, numberings.columns.ghosts()};
  }
};

/// What the columns begin with.
template <class Scalar>
struct Start {
  Numberings numberings;
  ColumnSet<Scalar> columns;
};

}  // namespace Ifpack2RSAI
