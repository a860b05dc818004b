#pragma once

#include "prepare/dense_split.hpp"

namespace Ifpack2RSAI {

/// A rank's part of the preconditioner. It is also all that the next set-up can reuse.
template <class Scalar>
struct Inverse {
  /// Its rows are distributed as the columns of A are, and each is sorted by local index. The
  /// numbering has just the ghosts that they use.
  DistributedRows<Scalar> M;
  /// What M leaves out of A.
  LowRankPart<Scalar> split;
};

}  // namespace Ifpack2RSAI
