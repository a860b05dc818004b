#pragma once

#include "method/candidate.hpp"
#include "multilevel/reuse.hpp"
#include "preconditioner/parameters.hpp"
#include "prepare/fixed_rows.hpp"

#include "tpetra/maps.hpp"

namespace Ifpack2RSAI {

/// What a set-up leaves for the next. It holds no map and no communicator, which may be freed.
template <class Crs>
struct Kept {
  std::optional<Reusable<ScalarOf<Crs>>> inverse;  ///< Where there is one level.

  // Of MLRSAI:
  KeptAlone<ScalarOf<Crs>> alone;
  std::vector<KeptLevel<Crs>> levels;
  MethodId method = MethodId::automatic;
  Kind kind = Kind::other;
  Statistics::Structure structure;
  bool seemedDefinite = false;  ///< Whether A was symmetric, with a diagonal of one sign.
};

/// What compute() works on.
template <class Crs>
struct Problem {
  const RowMatrixFor<Crs>& A;
  const Maps<Crs>& maps;
  const Parameters& parameters;
  const Kept<Crs>& kept;
  /// That of the last M, which serves again for the same map and ghosts; or null.
  Teuchos::RCP<const typename Crs::import_type> import;
};

/// What it makes.
template <class Crs>
struct Computed {
  Teuchos::RCP<const OperatorOf<Crs>> preconditioner;
  Teuchos::RCP<const Crs> matrix;  ///< M or G, where there is just one.
  Kept<Crs> kept;
  Statistics statistics;  ///< Without the costs.
  Costs costs;

  Array<Link> links = {};
};

/// RSAI, SPAI or PSAI. Collective.
template <class Crs>
Computed<Crs> setUpInverse(const Problem<Crs>& problem, const Settings& settings);

/// FRSAI. Collective.
template <class Crs>
Computed<Crs> setUpFactored(const Problem<Crs>& problem);

/// MLRSAI. Collective.
template <class Crs>
Computed<Crs> setUpMultilevel(const Problem<Crs>& problem);

}  // namespace Ifpack2RSAI
