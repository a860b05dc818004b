#pragma once

#include <Tpetra_Map.hpp>

#include "sparse/numbering.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI {

/// A one-to-one Tpetra::Map.
template <class Map>
class TpetraOwnership final : public Ownership {
 public:
  using LO = typename Map::local_ordinal_type;
  using GO = typename Map::global_ordinal_type;

  explicit TpetraOwnership(const Teuchos::RCP<const Map>& map)
      : Ownership(*map->getComm()), map_(map) {
    indices.ownCount = static_cast<Index>(compat::localSize(*map));
    if (indices.ownCount > 0) indices.first = map->getGlobalElement(0);
    if (map->isContiguous()) return;
    std::vector<GlobalIndex> own(indices.ownCount);
    for (Index l = 0; l < indices.ownCount; ++l) own[l] = map->getGlobalElement(l);
    ascending = std::is_sorted(own.begin(), own.end());
    if (!own.empty() && (!ascending || own.back() - own.front() >= indices.ownCount))
      indices.own = toArray(own);
  }

  const Teuchos::RCP<const Map>& map() const { return map_; }

  GlobalIndex globalOf(Index l) const override { return map_->getGlobalElement(l); }

  Index localOf(GlobalIndex index) const override {
    const LO l = map_->getLocalElement(static_cast<GO>(index));
    return l == Teuchos::OrdinalTraits<LO>::invalid() ? noIndex : static_cast<Index>(l);
  }

  std::vector<int> ownersOf(const std::vector<GlobalIndex>& globals) const override {
    const std::vector<GO> asked(globals.begin(), globals.end());
    std::vector<int> owners(globals.size(), -1);
    map_->getRemoteIndexList(Teuchos::ArrayView<const GO>(asked), Teuchos::ArrayView<int>(owners));
    return owners;
  }

 private:
  Teuchos::RCP<const Map> map_;
};

}  // namespace Ifpack2RSAI
