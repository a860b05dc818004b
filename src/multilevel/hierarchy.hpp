#pragma once

#include <optional>

#include "inverse/build_inverse.hpp"
#include "multilevel/settings.hpp"

namespace Ifpack2RSAI {

/// All rows are sorted by local index.
template <class Scalar>
struct Level {
  /// To the next level, and back.
  struct Transfers {
    DistributedRows<Scalar> A;
    DistributedRows<Scalar> R;
    DistributedRows<Scalar> P;
  };

  DistributedRows<Scalar> M;
  std::optional<Reusable<Scalar>> reusable;  ///< None where M is the whole inverse.
  std::optional<Transfers> transfers;        ///< None on the last level.
  std::int64_t rows = 0;                     ///< On all ranks.
};

template <class Scalar>
struct Hierarchy {
  std::vector<Level<Scalar>> levels;
  LowRankPart<Scalar> split;  ///< What M leaves out of A, where there is one level only.
  bool isElliptic = false;
  /// Those of the first M, with the levels, and with the costs of all on this rank.
  Statistics statistics;
};

/// Collective. `previous` is the last result for the same maps, to be refreshed, or null.
template <class Scalar>
Hierarchy<Scalar> buildHierarchy(const MatrixSource<Scalar>& source, const Settings& settings,
                                 const LevelSettings& levelSettings,
                                 const Hierarchy<Scalar>* previous);

}  // namespace Ifpack2RSAI
