#pragma once

#include <Tpetra_Distributor.hpp>
#include <Tpetra_Import.hpp>
#include <Tpetra_Map.hpp>

#include <numeric>

#include "column/parallel.hpp"
#include "sparse/ownership.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI {

/// Sends through the Distributor of a Tpetra::Import, straight from and into our own buffers.
template <class Import>
class TpetraPlan final : public ImportPlan {
 public:
  /// A plan in which nothing is sent.
  TpetraPlan() = default;

  /// positions[l] is the place in the wanted list of index l of the Import's target.
  TpetraPlan(const Teuchos::RCP<const Import>& import, const std::vector<Index>& positions)
      : import_(import) {
    for (const auto l : import->getExportLIDs()) served.push_back(static_cast<Index>(l));
    for (const auto l : import->getRemoteLIDs()) wanted.push_back(positions[l]);
  }

 private:
  template <class T>
  using Buffer = Kokkos::View<T*, Kokkos::HostSpace>;

  void sendWords(Direction direction, const void* sent, Offset sentCount, void* received,
                 Offset receivedCount) const override {
    if (import_.is_null()) return;
    const Buffer<const Word> from(static_cast<const Word*>(sent), sentCount);
    const Buffer<Word> to(static_cast<Word*>(received), receivedCount);
    if (direction == fromOwners) {
      import_->getDistributor().doPostsAndWaits(from, 1, to);
    } else {
      import_->getDistributor().doReversePostsAndWaits(from, 1, to);
    }
  }

  void sendLists(Direction direction, const void* sent, const std::vector<Offset>& sentWords,
                 void* received, const std::vector<Offset>& receivedWords) const override {
    if (import_.is_null()) return;
    const auto total = [](const std::vector<Offset>& words) {
      return std::accumulate(words.begin(), words.end(), Offset{0});
    };
    const Buffer<const Word> from(static_cast<const Word*>(sent), total(sentWords));
    const Buffer<Word> to(static_cast<Word*>(received), total(receivedWords));
    const Teuchos::ArrayView<const std::size_t> fromWords(sentWords);
    const Teuchos::ArrayView<const std::size_t> toWords(receivedWords);
    if (direction == fromOwners) {
      import_->getDistributor().doPostsAndWaits(from, fromWords, to, toWords);
    } else {
      import_->getDistributor().doReversePostsAndWaits(from, fromWords, to, toWords);
    }
  }

  Teuchos::RCP<const Import> import_;
};

/// A one-to-one Tpetra::Map. It keeps the Imports of the last set-up, so that a set-up that wants
/// the same indices builds none.
template <class Map>
class TpetraOwnership final : public Ownership {
 public:
  using LO = typename Map::local_ordinal_type;
  using GO = typename Map::global_ordinal_type;
  using Import = Tpetra::Import<LO, GO, typename Map::node_type>;

  /// `mayBeAskedForOthers`: plans may be wanted for indices that are not in the map.
  TpetraOwnership(const Teuchos::RCP<const Map>& map, bool mayBeAskedForOthers)
      : map_(map), comm_(map->getComm()), mayBeAskedForOthers_(mayBeAskedForOthers) {
    const auto count = static_cast<Index>(compat::localSize(*map));
    global = allocate<GlobalIndex>("ownGlobalIndices", count);
    if (map->isContiguous()) {
      const GlobalIndex first = map->getMinGlobalIndex();
      forEach("listOwnIndices", count, [&](Index l) { global(l) = first + l; });
    } else {
      for (Index l = 0; l < count; ++l) global(l) = map->getGlobalElement(l);
      ascending = std::is_sorted(global.data(), global.data() + count);
    }
  }

  const Teuchos::RCP<const Map>& map() const { return map_; }
  const Comm& comm() const override { return *comm_; }

  Index localOf(GlobalIndex index) const override {
    const LO l = map_->getLocalElement(static_cast<GO>(index));
    return l == Teuchos::OrdinalTraits<LO>::invalid() ? noIndex : static_cast<Index>(l);
  }

  std::shared_ptr<const ImportPlan> planFor(const std::vector<GlobalIndex>& wanted) override {
    // Sorted, so that a plan serves again in whatever order its indices are met.
    std::vector<Index> order(wanted.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Index a, Index b) { return wanted[a] < wanted[b]; });
    std::vector<GlobalIndex> sorted(wanted.size());
    for (Offset w = 0; w < order.size(); ++w) sorted[w] = wanted[order[w]];

    const Kept* kept = find(sorted, false);
    if (kept == nullptr) return std::make_shared<TpetraPlan<Import>>();
    auto plan = std::make_shared<TpetraPlan<Import>>(kept->import, kept->positions);
    for (Index& w : plan->wanted) w = order[w];
    return plan;
  }

  /// Collective. The Import to a map of the own indices and then these; null if no rank has any.
  Teuchos::RCP<const Import> importerFor(const std::vector<GlobalIndex>& ghosts) {
    const Kept* kept = find(ghosts, true);
    return kept != nullptr ? kept->import : Teuchos::null;
  }

  /// Forgets the Imports that were not used since the last call. Returns how many were built.
  int endSetUp() {
    const auto unused = [](const Kept& kept) { return !kept.used; };
    kept_.erase(std::remove_if(kept_.begin(), kept_.end(), unused), kept_.end());
    for (Kept& kept : kept_) kept.used = false;
    return std::exchange(built_, 0);
  }

 private:
  struct Kept {
    std::vector<GlobalIndex> wanted;
    bool withOwn;
    bool used;
    Teuchos::RCP<const Import> import;
    std::vector<Index> positions;
  };

  // All ranks keep their Imports in the same order, and one is reused if it suits them all.
  const Kept* find(const std::vector<GlobalIndex>& wanted, bool withOwn) {
    if (!map_->isDistributed()) return nullptr;
    std::vector<long long> objections;
    for (const Kept& kept : kept_) {
      objections.push_back(kept.withOwn == withOwn && kept.wanted == wanted ? 0 : 1);
    }
    objections.push_back(wanted.empty() ? 0 : 1);  // To sending nothing.
    maxOverRanks(comm(), objections);
    if (objections.back() == 0) return nullptr;
    const auto suits = std::find(objections.begin(), objections.end(), 0);
    if (suits == objections.end()) return &kept_.emplace_back(build(wanted, withOwn));
    Kept& kept = kept_[suits - objections.begin()];
    kept.used = true;
    return &kept;
  }

  Kept build(const std::vector<GlobalIndex>& wanted, bool withOwn) {
    std::vector<GO> target;
    if (withOwn) target.assign(global.data(), global.data() + global.extent(0));
    std::vector<Index> positions(target.size(), noIndex);
    const std::vector<int> owners = ownersOf(wanted);
    for (Offset w = 0; w < wanted.size(); ++w) {
      if (owners[w] < 0) continue;
      target.push_back(static_cast<GO>(wanted[w]));
      positions.push_back(static_cast<Index>(w));
    }
    const auto targetMap =
        Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                             Teuchos::ArrayView<const GO>(target), map_->getIndexBase(), comm_));
    const Teuchos::RCP<const Import> import = Teuchos::rcp(new Import(map_, targetMap));
    ++built_;
    return {wanted, withOwn, true, import, positions};
  }

  // Negative for an index that no rank owns. Tpetra is asked only where there may be such.
  std::vector<int> ownersOf(const std::vector<GlobalIndex>& wanted) const {
    std::vector<int> owners(wanted.size(), 0);
    if (mayBeAskedForOthers_) {
      const std::vector<GO> indices(wanted.begin(), wanted.end());
      map_->getRemoteIndexList(Teuchos::ArrayView<const GO>(indices),
                               Teuchos::ArrayView<int>(owners));
    }
    return owners;
  }

  Teuchos::RCP<const Map> map_;
  Teuchos::RCP<const Comm> comm_;
  bool mayBeAskedForOthers_;
  std::vector<Kept> kept_;
  int built_ = 0;
};

}  // namespace Ifpack2RSAI
