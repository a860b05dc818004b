#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "prepare/dense_split.hpp"

namespace Ifpack2RSAI {

/// A rank's part of the preconditioner.
template <class Scalar>
struct Inverse {
  /// Its rows are distributed as the columns of A are, and each is sorted by local index. The
  /// numbering has just the ghosts that they use.
  DistributedRows<Scalar> M;
  /// What M leaves out of A.
  LowRankPart<Scalar> split;
};

/// All that a refresh takes over from the last set-up for the same maps.
template <class Scalar>
struct Reusable {
  /// Of the columns of M, or the rows of G, without values.
  DetachedRows<Scalar> patterns;
  Scales scales;
  Side side = Side::right;
  bool hasSplit = false;
  bool isStrict = false;
  Statistics ofFactor = {};      ///< Of G, when it last grew.
  double largestEigenvalue = 0;  ///< Of G A G^H then, where G is a smoother.
};

}  // namespace Ifpack2RSAI
