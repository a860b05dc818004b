#include "multilevel/coarsening/aggregates.hpp"

#include "multilevel/coarsening/constants.hpp"

namespace Ifpack2RSAI {

namespace {

GlobalIndex firstNameOf(int rank) { return GlobalIndex{rank} << 32; }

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

  // Each group of ranks leaves its aggregates to its first.
  std::vector<GlobalIndex> starts = startsOfRanks(comm, static_cast<Index>(rootsBefore.total)),
                           firstNames;
  const GlobalIndex first = starts[comm.getRank()], ranks = comm.getSize();
  // Two aggregates are coupled by a block of unknowns^2 entries.
  const GlobalIndex work = starts.back() * unknowns.value_or(0) * unknowns.value_or(0);
  const auto owners =
      unknowns ? std::clamp<GlobalIndex>(work / coarsening::leastWorkOfARank, 1, ranks) : ranks;
  const GlobalIndex group = (ranks + owners - 1) / owners;
  for (int r = 0; r <= ranks; ++r) {
    starts[r] = starts[std::min(ranks, (r + group - 1) / group * group)];
    firstNames.push_back(firstNameOf(r));
  }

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
