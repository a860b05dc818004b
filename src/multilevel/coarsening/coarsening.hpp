#pragma once

#include <optional>

#include "core/product.hpp"
#include "multilevel/coarsening/constants.hpp"
#include "multilevel/level.hpp"

namespace Ifpack2RSAI {

/// Between a level and the next coarser one.
template <class Crs>
struct Transfers {
  Teuchos::RCP<const Crs> P, R;
  Unknowns<ScalarOf<Crs>> coarse;
  std::shared_ptr<ProductPatterns> patterns = {};  ///< Of R A P, if they are kept for a refresh.
};

enum class Prolongator { smoothed, plain };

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

  /// With R the transpose of `columnsOfR`.
  static Transfers<Crs> assemble(const Level<Crs>& level, const DistributedRows<ScalarOf<Crs>>& P,
                                 const DistributedRows<ScalarOf<Crs>>& columnsOfR,
                                 const Unknowns<ScalarOf<Crs>>& coarse) {
    const MapPointer<Crs> fine = level.A->getRowMap(),
                          coarseMap = contiguousMap<Crs>(P.columns.ownCount(), *fine);
    return {assembled<Crs>(inLocalOrder(P), fine, coarseMap),
            assembled<Crs>(transposeOf(columnsOfR, level.lines.numbering), coarseMap, fine),
            coarse};
  }
};

}  // namespace Ifpack2RSAI
