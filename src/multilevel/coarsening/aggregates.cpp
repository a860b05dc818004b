#include "multilevel/coarsening/aggregates.hpp"

#include "multilevel/coarsening/constants.hpp"

namespace Ifpack2RSAI {

namespace {

GlobalIndex firstNameOf(int rank) { return GlobalIndex{rank} << 32; }

/// Where each rank's aggregates begin, if they have that many unknowns each and their roots lie as
/// `ofRoots` says. They stay there unless that is uneven, or leaves the ranks too little work.
std::vector<GlobalIndex> spreadByWork(const std::vector<GlobalIndex>& ofRoots, Index unknowns) {
  const auto ranks = static_cast<GlobalIndex>(ofRoots.size()) - 1;
  const GlobalIndex count = ofRoots.back();
  // Two aggregates are coupled by a block of unknowns^2 entries.
  const auto owners =
      std::clamp<GlobalIndex>(count * unknowns * unknowns / coarsening::leastWorkOfARank, 1, ranks);
  GlobalIndex most = 0;
  for (GlobalIndex r = 0; r < ranks; ++r) most = std::max(most, ofRoots[r + 1] - ofRoots[r]);
  if (owners == ranks &&
      static_cast<double>(most * ranks) <= coarsening::mostUneven * static_cast<double>(count))
    return ofRoots;
  // The owners lie at even distances, so that each is near the roots of its share.
  std::vector<GlobalIndex> starts(ranks + 1);
  for (GlobalIndex r = 0; r <= ranks; ++r)
    starts[r] = (r * owners + ranks - 1) / ranks * count / owners;
  return starts;
}

}  // namespace

Array<GlobalIndex> namesOf(const Couplings& graph) {
  const GlobalIndex first = firstNameOf(graph.nodes.comm().getRank());
  const Index own = graph.nodes.ownCount();
  auto names = tabulated<GlobalIndex>(
      "names", graph.nodes.size(), KOKKOS_LAMBDA(Index i) { return i < own ? first + i : noRoot; });
  graph.halo.update(names);
  return names;
}

Aggregates aggregatesByRoot(const Array<GlobalIndex>& root, const Couplings& graph,
                            std::optional<Index> unknowns) {
  const Comm& comm = graph.nodes.comm();
  const Index own = graph.nodes.ownCount();
  const GlobalIndex firstName = firstNameOf(comm.getRank());
  const Offsets rootsBefore = offsetsOf(
      "aggregates::count", own, KOKKOS_LAMBDA(Index i) { return root(i) == firstName + i; });

  const std::vector<GlobalIndex> ofRoots =
                                     startsOfRanks(comm, static_cast<Index>(rootsBefore.total)),
                                 starts = unknowns ? spreadByWork(ofRoots, *unknowns) : ofRoots;
  const GlobalIndex first = ofRoots[comm.getRank()];
  std::vector<GlobalIndex> firstNames;
  for (int r = 0; r <= comm.getSize(); ++r) firstNames.push_back(firstNameOf(r));

  // A root may be several steps away, so it is asked directly for the number of its aggregate.
  Numbering roots(std::make_shared<Contiguous>(comm, firstNames, own));
  graph.halo.update(root);
  const Array<Index> rootOf = roots.enterAll(root);
  const auto number = tabulated<GlobalIndex>(
      "aggregates::number", roots.size(), KOKKOS_LAMBDA(Index i) {
        return first + static_cast<GlobalIndex>(rootsBefore.start(min(i, own)));
      });
  Halo(roots).update(number);
  Numbering numbering(std::make_shared<Contiguous>(comm, starts));
  const Array<Index> of = numbering.enterAll(tabulated<GlobalIndex>(
      "aggregateOf", root.size(),
      KOKKOS_LAMBDA(Offset i) { return rootOf(i) == noIndex ? noRoot : number(rootOf(i)); }));
  return {of, std::move(numbering), starts.back()};
}

}  // namespace Ifpack2RSAI
