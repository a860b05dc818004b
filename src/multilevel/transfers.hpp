#pragma once

#include "multilevel/unknowns.hpp"
#include "sparse/product.hpp"
#include "sparse/square_matrix.hpp"
#include "tpetra/assembly.hpp"

namespace Ifpack2RSAI {

/// What the matrix R A P is to A.
enum class Image {
  coarse,           ///< The same problem, with fewer unknowns or in other units.
  reduced,          ///< Another problem, whose levels are visited as if it were the finest.
  reducedDefinite,  ///< The same, and Hermitian although A is not taken to be.
};

/// Between a level and the next coarser one, or between two bases of one level.
template <class Crs>
struct Transfers {
  Teuchos::RCP<const Crs> P;
  /// Each rank has the columns of its own fine unknowns, so its work follows those, wherever the
  /// coarse ones lie. The row map is the column map of P.
  Teuchos::RCP<const Crs> R;
  Unknowns<ScalarOf<Crs>> coarse;
  std::shared_ptr<ProductPatterns> patterns = {};  ///< Of R A P, if they are kept for a refresh.
  double multiplyAdds = 0;                         ///< Of this rank, in the products that formed P.
  Image image = Image::coarse;
  /// With several, coarse unknown c lies in space c % spaces, and R A P couples no two spaces.
  Index spaces = 1;
};

/// `R` has a row for each own coarse unknown, and for each ghost of P. Collective.
template <class Crs>
Transfers<Crs> transfersOf(const MapPointer<Crs>& fine, const DetachedRows<ScalarOf<Crs>>& P,
                           const Lines<ScalarOf<Crs>>& R, const Unknowns<ScalarOf<Crs>>& coarse) {
  const auto prolongator =
      assembled<Crs>(P, fine, contiguousMap<Crs>(R.count() - P.ghosts.size(), *fine));
  return {prolongator, assembledAgainst(*prolongator, R), coarse};
}

/// With R the transpose of `columnsOfR`, whose entries are numbered as those of P. Collective.
template <class Crs>
Transfers<Crs> transfersBelow(const Crs& A, const DistributedProduct<ScalarOf<Crs>>& P,
                              const Lines<ScalarOf<Crs>>& columnsOfR,
                              const Unknowns<ScalarOf<Crs>>& coarse, Image image = Image::coarse) {
  const auto [used, numberOf] = usedPartOf(P.columns, {P.rows, columnsOfR});
  Transfers<Crs> transfers =
      transfersOf<Crs>(A.getRowMap(), {sorted(renumberedIfNeeded(P.rows, numberOf)), used.ghosts()},
                       transposed(renumberedIfNeeded(columnsOfR, numberOf), used.size()), coarse);
  transfers.multiplyAdds = P.multiplyAdds;
  transfers.image = image;
  return transfers;
}

/// Indices from 0, of which this rank has so many. Collective.
inline Numbering contiguousNumbering(const Comm& comm, Index own) {
  return Numbering(std::make_shared<Contiguous>(comm, startsOfRanks(comm, own)));
}

}  // namespace Ifpack2RSAI
