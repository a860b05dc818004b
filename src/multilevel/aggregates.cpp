#include "multilevel/aggregates.hpp"

#include "sparse/product.hpp"
#include "sparse/transpose.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr int handshakes = 4;
/// With fewer rows than this, a rank's messages cost more than its share of the work saves.
constexpr std::int64_t fewestRowsOfARank = 1000;
/// An edge under this share of a diagonal is weak, even if it is the strongest there. Two islands
/// that conduct well have only such edges, and M cannot damp the difference between them.
constexpr float leastWeight = 0.01F;

class Stretch final : public Ownership {
 public:
  Stretch(const Team& ranks, GlobalIndex first, Index count) : Ownership(ranks), first_(first) {
    global = allocate<GlobalIndex>("ownAggregates", count);
    std::iota(global.data(), global.data() + count, first);
  }

  Index localOf(GlobalIndex index) const override {
    return index >= first_ && index < first_ + sizeOf(global) ? static_cast<Index>(index - first_)
                                                              : noIndex;
  }

 private:
  GlobalIndex first_;
};

/// How far each node gives way to a unit pull: one over its diagonal.
Array<double> giveOf(const DistributedRows<double>& graph, const ImportPlan& halo) {
  const Lines<double>& edges = graph.rows;
  auto give = allocate<double>("pairing::give", graph.columns.size());
  forEach("pairing::give", edges.count(), [&](Index i) {
    const Line<double> line = edges[i];
    double hold = 0, pulls = 0;
    for (Index t = 0; t < line.length; ++t) {
      hold -= line.index[t] == i ? line.value[t] : 0;
      pulls += line.index[t] == i ? 0 : line.value[t];
    }
    give(i) = std::max(hold, pulls) > 0 ? 1 / std::max(hold, pulls) : 0;
  });
  halo.update(give);
  return give;
}

/// For each entry of the graph, its weight if it is strong, and else 0. Both ends get the same
/// bits.
Array<float> strongWeights(const DistributedRows<double>& graph, const Array<double>& give,
                           const ImportPlan& halo) {
  const Lines<double>& edges = graph.rows;
  const Numbering& nodes = graph.columns;
  auto weights = allocate<float>("pairing::weights", edges.entries());
  const auto top = allocate<float>("pairing::top", nodes.size());
  forEach("pairing::top", edges.count(), [&](Index i) {
    float largest = 0;
    for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
      const Index j = edges.index(e);
      weights(e) = j == i ? 0 : static_cast<float>(edges.value(e) * (give(i) + give(j)));
      largest = std::max(largest, weights(e));
    }
    top(i) = largest;
  });
  halo.update(top);
  forEach("pairing::weights", edges.count(), [&](Index i) {
    const auto self = static_cast<std::uint64_t>(nodes.globalOf(i));
    for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
      const Index j = edges.index(e);
      const auto other = static_cast<std::uint64_t>(nodes.globalOf(j));
      // Without the jitter, smooth coefficients make long chains, in which few nodes can pair.
      const double jitter =
          pseudoRandom(std::min(self, other) * 0x100000001B3U + std::max(self, other));
      const bool isStrong = weights(e) >= std::max(leastWeight, 0.25F * std::min(top(i), top(j)));
      weights(e) *= isStrong ? static_cast<float>(1 + 0.5 * jitter) : 0;
    }
  });
  return weights;
}

/// For each own node, the neighbour whose aggregate it is in, or itself if it founds one.
Array<Index> leadersOf(const DistributedRows<double>& graph, const ImportPlan& halo) {
  const Lines<double>& edges = graph.rows;
  const Numbering& nodes = graph.columns;
  const Array<double> give = giveOf(graph, halo);
  const Array<float> weights = strongWeights(graph, give, halo);
  const auto isPaired = filled<char>("pairing::isPaired", nodes.size(), 0);
  const auto strongest = [&](Index i, char amongPaired) {
    Index best = i;
    float most = 0;
    for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
      const Index j = edges.index(e);
      // A pair may hold an island already, so only a node that follows it may join.
      const bool isOpen = amongPaired == 0 || edges.value(e) * give(i) >= leastWeight;
      const float weight = isPaired(j) == amongPaired && isOpen ? weights(e) : 0;
      best = weight > most ? j : best;
      most = std::max(most, weight);
    }
    return best;
  };

  auto choice = allocate<Index>("pairing::choice", edges.count());
  const auto chosen = allocate<GlobalIndex>("pairing::chosen", nodes.size());
  for (int shake = 0; shake < handshakes; ++shake) {
    forEach("pairing::choose", edges.count(), [&](Index i) {
      // A choice stands for as long as it is free.
      if (shake > 0 && (isPaired(i) != 0 || isPaired(choice(i)) == 0)) return;
      choice(i) = strongest(i, 0);
      chosen(i) = nodes.globalOf(choice(i));
    });
    halo.update(chosen);
    forEach("pairing::shake", edges.count(), [&](Index i) {
      isPaired(i) = choice(i) != i && chosen(choice(i)) == nodes.globalOf(i) ? 1 : 0;
    });
    halo.update(isPaired);
  }
  forEach("pairing::lead", edges.count(), [&](Index i) {
    if (isPaired(i) == 0) {
      choice(i) = strongest(i, 1);
    } else if (nodes.globalOf(i) < chosen(i)) {
      choice(i) = i;
    }
  });
  return choice;
}

/// Gives the aggregates that a rank founds their global indices and their owner.
struct Founded {
  Address first;
  std::shared_ptr<const Ownership> ownership;
  std::int64_t count;
};

Founded founded(const Team& team, Index own, bool mayMove) {
  std::int64_t count = own;
  const GlobalIndex first = team.sumBefore(own, Totals().sum(count));
  const std::int64_t owners =
      mayMove ? std::clamp<std::int64_t>(count / fewestRowsOfARank, 1, team.size()) : team.size();
  const auto group = static_cast<int>((team.size() + owners - 1) / owners);
  const int owner = team.rank() - team.rank() % group;
  Index owned = own;
  if (group > 1) {
    Mail mail;
    if (owner != team.rank() && own > 0) mail[owner].put(std::exchange(owned, 0));
    for (auto& letter : team.post(std::move(mail))) owned += letter.second.take<Index>();
  }
  return {{first, owner}, std::make_shared<Stretch>(team, first, owned), count};
}

Aggregates pairsOf(const Couplings& couplings, bool mayMove) {
  const Numbering& nodes = couplings.edges.columns;
  const Index count = nodes.ownCount();
  const ImportPlan halo(nodes);
  const Array<Index> leader = leadersOf(couplings.edges, halo);
  const auto founds = [&](Index i) { return leader(i) == i && couplings.role(i) != Role::none; };
  Index own = 0;
  for (Index i = 0; i < count; ++i) own += founds(i) ? 1 : 0;
  const Founded all = founded(nodes.team(), own, mayMove);

  const auto address = filled("pairing::address", nodes.size(), Address{0, -1});
  Address next = all.first;
  for (Index i = 0; i < count; ++i) {
    if (founds(i)) address(i) = {next.global++, next.owner};
  }
  // From the founder to its mate, and from there to those that joined the mate.
  for (int step = 0; step < 2; ++step) {
    halo.update(address);
    for (Index i = 0; i < count; ++i) address(i) = address(leader(i));
  }
  halo.update(address);

  Aggregates pairs{allocate<Index>("aggregateOf", nodes.size()), Numbering(all.ownership),
                   all.count};
  for (Index i = 0; i < nodes.size(); ++i) {
    pairs.of(i) = address(i).owner < 0 ? noIndex : pairs.numbering.enter(address(i));
  }
  return pairs;
}

/// The graph of the aggregates. Its numbering begins with theirs. The edges inside one are left
/// out, so that its diagonal is the sum of its nodes': that is what M works against.
Couplings contracted(const Couplings& couplings, const Aggregates& pairs) {
  const Lines<double>& edges = couplings.edges.rows;
  const DistributedRows<double> P =
      membership<double>(pairs, edges.count(), [](Index) { return 1.0; });
  // The product with P only renames the ends of the edges, and the next one sums the repeats.
  const auto ends = allocate<Index>("pairing::ends", edges.entries());
  const auto values = allocate<double>("pairing::values", edges.entries());
  forEach("pairing::ends", edges.count(), [&](Index i) {
    for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
      ends(e) = pairs.of(edges.index(e));
      values(e) = edges.index(e) != i && ends(e) == pairs.of(i) ? 0 : edges.value(e);
    }
  });
  const DistributedRows<double> graph = product(transposeOf(P, couplings.edges.columns),
                                                {{edges.start, ends, values}, pairs.numbering});
  return {graph, filled("roles", graph.rows.count(), Role::member)};
}

}  // namespace

Aggregates aggregatesOf(const Couplings& couplings, int rounds) {
  Couplings graph = couplings;
  Aggregates last = pairsOf(graph, false);
  const Array<Index> of = allocate<Index>("aggregateOf", last.of.extent(0));
  std::copy_n(last.of.data(), of.extent(0), of.data());
  for (int round = 2; round <= rounds; ++round) {
    graph = contracted(graph, last);
    last = pairsOf(graph, round == rounds);
    forEach("joinPairs", sizeOf(of), [&](Index i) {
      if (of(i) != noIndex) of(i) = last.of(of(i));
    });
  }
  return {of, last.numbering, last.count};
}

}  // namespace Ifpack2RSAI
