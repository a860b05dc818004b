#pragma once

#include "multilevel/transfers.hpp"

namespace Ifpack2RSAI {

/// A level while its parts are being built.
template <class Crs>
struct Level {
  Teuchos::RCP<const Crs> A;
  /// What the kernels read. Its rows are the arrays of A, unless ghosts put them in another order.
  SquareMatrix<ScalarOf<Crs>> lines;
  Unknowns<ScalarOf<Crs>> unknowns;
  bool isHermitian = false;
  bool isCoarse = false;
  /// In a refresh, how far each row is from what it was when the level was built; see driftOf().
  Array<double> drift = {};
  double multiplyAdds = 0;  ///< Of this rank, in the products that formed A.
  /// The changes of basis that led to A, in turn, from the user's matrix or from R A P above.
  std::vector<Transfers<Crs>> bases = {};
};

/// Collective.
template <class Crs>
Level<Crs> levelOf(SquareMatrix<ScalarOf<Crs>> lines, const MapPointer<Crs>& map,
                   Unknowns<ScalarOf<Crs>> unknowns, bool isHermitian = false) {
  const auto A =
      assembled<Crs>(inLocalOrder<ScalarOf<Crs>>({lines.rows, lines.numbering}), map, map);
  return {A, std::move(lines), std::move(unknowns), isHermitian};
}

}  // namespace Ifpack2RSAI
