#pragma once

#include <functional>

#include "Ifpack2RSAI_Statistics.hpp"
#include "inverse/inverse.hpp"
#include "prepare/settings.hpp"
#include "sparse/costs.hpp"

namespace Ifpack2RSAI {

/// Gives a new copy of A on each call, which the set-up then consumes. Collective.
template <class Scalar>
using MatrixSource = std::function<DistributedMatrix<Scalar>()>;

template <class Scalar>
struct Built {
  Inverse<Scalar> inverse;
  Reusable<Scalar> reusable;
  Statistics statistics;  ///< Without the costs.
  Costs costs;
  bool isInDoubt = false;         ///< Whether its first columns showed signs that call for a trial.
  bool hasSpentItsShare = false;  ///< Whether Settings::mostWork ended its rescue.
};

/// Collective. `previous` is the last result for the same maps, or null.
template <class Scalar>
Built<Scalar> buildInverse(const MatrixSource<Scalar>& source, const Settings& settings,
                           const Reusable<Scalar>* previous);

}  // namespace Ifpack2RSAI
