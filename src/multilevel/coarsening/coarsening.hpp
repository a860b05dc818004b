#pragma once

#include <optional>

#include "multilevel/coarsening/constants.hpp"
#include "multilevel/level.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// Between a level and the next coarser one.
template <class Crs>
struct Transfers {
  Teuchos::RCP<const Crs> P;
  /// Each rank has the columns of its own fine unknowns, so its work follows those, wherever the
  /// coarse ones lie. The row map is the column map of P.
  Teuchos::RCP<const Crs> R;
  Unknowns<ScalarOf<Crs>> coarse;
  std::shared_ptr<ProductPatterns> patterns = {};  ///< Of R A P, if they are kept for a refresh.
  double multiplyAdds = 0;                         ///< Of this rank, in the products that formed P.
  /// Then the next level is definite, and stands for this one without loss.
  bool eliminatesTies = false;
};

/// `R` has a row for each own coarse unknown, and for each ghost of P. Collective.
template <class Crs>
Transfers<Crs> transfersOf(const MapPointer<Crs>& fine, const DetachedRows<ScalarOf<Crs>>& P,
                           const Lines<ScalarOf<Crs>>& R, const Unknowns<ScalarOf<Crs>>& coarse) {
  const auto prolongator =
      assembled<Crs>(P, fine, contiguousMap<Crs>(R.count() - P.ghosts.size(), *fine));
  return {prolongator, assembledAgainst(*prolongator, R), coarse};
}

template <class Crs>
class Coarsening {
 public:
  virtual ~Coarsening() = default;
  /// M is the level's smoother. None where the level would not shrink enough. Collective.
  virtual std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const = 0;

 protected:
  static bool shrinks(const Level<Crs>& level, std::int64_t coarseRows) {
    return coarseRows > 0 && static_cast<double>(coarseRows) <=
                                 coarsening::mostKept * static_cast<double>(level.lines.n);
  }

  /// With R the transpose of `columnsOfR`, whose entries are numbered as those of P.
  static Transfers<Crs> assemble(const Level<Crs>& level,
                                 const DistributedProduct<ScalarOf<Crs>>& P,
                                 const Lines<ScalarOf<Crs>>& columnsOfR,
                                 const Unknowns<ScalarOf<Crs>>& coarse) {
    const auto [used, numberOf] = usedPartOf(P.columns, {P.rows, columnsOfR});
    Transfers<Crs> transfers = transfersOf<Crs>(
        level.A->getRowMap(), {sorted(renumberedIfNeeded(P.rows, numberOf)), used.ghosts()},
        transposed(renumberedIfNeeded(columnsOfR, numberOf), used.size()), coarse);
    transfers.multiplyAdds = P.multiplyAdds;
    return transfers;
  }
};

}  // namespace Ifpack2RSAI
