#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "prepare/dense_split.hpp"
#include "prepare/settings.hpp"
#include "sparse/distributed_matrix.hpp"

namespace Ifpack2RSAI {

/// A rank's part of the preconditioner.
template <class Scalar>
struct Inverse {
  /// The rows of M, distributed as the columns of A are, each sorted by local index.
  Lines<Scalar> rows;
  /// Numbers their entries. It has just the ghosts that they use.
  Numbering columns;
  /// What M leaves out of A.
  LowRankPart<Scalar> split;
};

/// Builds M. Collective. It consumes A, to free the memory as soon as it can.
/// `previous` is the last result for the same maps, or null.
template <class Scalar>
Inverse<Scalar> buildInverse(DistributedMatrix<Scalar> A, const Settings& settings,
                             const Inverse<Scalar>* previous, Statistics& statistics);

}  // namespace Ifpack2RSAI
