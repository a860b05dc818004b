#include "multilevel/coarsening/pairing.hpp"

#include <cstring>

#include "multilevel/coarsening/constants.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

namespace {

using namespace coarsening;

/// 1 / d_i, where d_i is the diagonal, or the sum of the weights if that is larger.
Array<double> inverseDiagonalOf(const Couplings& graph) {
  const Lines<double>& edges = graph.edges;
  auto inverse = allocate<double>("pairing::inverseDiagonal", graph.nodes.size());
  forEach(
      "pairing::inverseDiagonal", edges.count(), KOKKOS_LAMBDA(Index i) {
        const Line<double> line = edges[i];
        double diagonal = 0, sum = 0;
        for (Index t = 0; t < line.length; ++t) {
          diagonal -= line.index[t] == i ? line.value[t] : 0;
          sum += line.index[t] == i ? 0 : line.value[t];
        }
        inverse(i) = max(diagonal, sum) > 0 ? 1 / max(diagonal, sum) : 0;
      });
  graph.halo.update(inverse);
  return inverse;
}

/// For each edge, w_ij (1 / d_i + 1 / d_j) if it is strong, and else 0. Both ends get the same
/// bits.
Array<float> strongWeights(const Couplings& graph, const Array<double>& inverseDiagonal) {
  const Lines<double>& edges = graph.edges;
  const GlobalIndices globalOf = graph.nodes.indices();
  auto weights = allocate<float>("pairing::weights", edges.entries());
  const auto top = allocate<float>("pairing::top", graph.nodes.size());
  forEach(
      "pairing::top", edges.count(), KOKKOS_LAMBDA(Index i) {
        float largest = 0;
        for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
          const Index j = edges.index(e);
          weights(e) =
              j == i
                  ? 0
                  : static_cast<float>(edges.value(e) * (inverseDiagonal(i) + inverseDiagonal(j)));
          largest = max(largest, weights(e));
        }
        top(i) = largest;
      });
  graph.halo.update(top);
  // Without a jitter, smooth coefficients make long chains, in which few nodes can pair.
  const auto seed = tabulated<std::uint32_t>(
      "pairing::seeds", graph.nodes.size(),
      KOKKOS_LAMBDA(Index i) { return 0x1p32 * pseudoRandom(globalOf(i)); });
  forEach(
      "pairing::weights", edges.count(), KOKKOS_LAMBDA(Index i) {
        for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
          const Index j = edges.index(e);
          const float jitter =
              0x1p-25F *
              static_cast<float>(static_cast<int>((seed(i) ^ seed(j)) * 0x9E3779B9U >> 8));
          const bool isStrong = weights(e) >= max(leastWeight, pairingShare * min(top(i), top(j)));
          weights(e) *= static_cast<float>(isStrong) * (1 + jitter);
        }
      });
  return weights;
}

/// A matching by handshakes: two nodes pair if each is the other's strongest free neighbour.
/// Returns for each own node the neighbour whose aggregate it is in, or itself if it is a root.
Array<Index> leadersOf(const Couplings& graph) {
  const Lines<double>& edges = graph.edges;
  const GlobalIndices globalOf = graph.nodes.indices();
  const Array<double> inverseDiagonal = inverseDiagonalOf(graph);
  const Array<float> weights = strongWeights(graph, inverseDiagonal);
  const auto isPaired = filled("pairing::isPaired", graph.nodes.size(), short{0});
  const auto strongest = KOKKOS_LAMBDA(Index i, short amongPaired) {
    // Positive floats are ordered as their bits, so one maximum finds the edge without a branch.
    std::uint64_t best = 0;
    for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
      const Index j = edges.index(e);
      // A pair may hold an island already, so only a node that depends on it may join.
      const bool isOpen = amongPaired == 0 || edges.value(e) * inverseDiagonal(i) >= leastWeight;
      std::uint32_t bits = 0;
      memcpy(&bits, &weights(e), sizeof bits);
      bits *= static_cast<std::uint32_t>((isPaired(j) == amongPaired) & isOpen);
      best = max(best, std::uint64_t{bits} << 32 | static_cast<std::uint32_t>(j));
    }
    return best >> 32 == 0 ? i : static_cast<Index>(best & 0xFFFFFFFFU);
  };

  auto choice = allocate<Index>("pairing::choice", edges.count());
  const auto chosen = allocate<GlobalIndex>("pairing::chosen", graph.nodes.size());
  for (int shake = 0; shake < handshakes; ++shake) {
    forEach(
        "pairing::choose", edges.count(), KOKKOS_LAMBDA(Index i) {
          // A choice stands for as long as it is free.
          if (shake > 0 && (isPaired(i) != 0 || isPaired(choice(i)) == 0)) return;
          choice(i) = strongest(i, 0);
          chosen(i) = globalOf(choice(i));
        });
    graph.halo.update(chosen);
    forEach(
        "pairing::shake", edges.count(), KOKKOS_LAMBDA(Index i) {
          isPaired(i) = choice(i) != i && chosen(choice(i)) == globalOf(i) ? 1 : 0;
        });
    graph.halo.update(isPaired);
  }
  forEach(
      "pairing::lead", edges.count(), KOKKOS_LAMBDA(Index i) {
        if (isPaired(i) == 0) {
          choice(i) = strongest(i, 1);
        } else if (globalOf(i) < chosen(i)) {
          choice(i) = i;
        }
      });
  return choice;
}

Aggregates pairsOf(const Couplings& graph, bool mayMove) {
  const Array<Index> leader = leadersOf(graph);
  const Array<Role>& role = graph.role;
  Array<GlobalIndex> root = namesOf(graph);
  // A node that joined the mate of a root is two steps from it.
  for (int step = 0; step < 2; ++step) {
    if (step > 0) graph.halo.update(root);
    root = tabulated<GlobalIndex>(
        "pairing::root", graph.nodes.size(), KOKKOS_LAMBDA(Index i) {
          return i < sizeOf(leader) && role(i) != Role::none ? root(leader(i)) : noRoot;
        });
  }
  return aggregatesByRoot(root, graph, mayMove ? std::optional(1) : std::nullopt);
}

/// The graph of the aggregates. Its numbering begins with theirs. The edges inside one are left
/// out, so that its diagonal is the sum of its nodes': that is what M works against.
Couplings contracted(const Couplings& graph, const Aggregates& pairs) {
  const Lines<double>& edges = graph.edges;
  const Array<Index>& pairOf = pairs.of;
  Numbering nodes = pairs.numbering;
  const Lines<char> members = membersOf(pairOf, edges.count(), nodes.size());
  const auto boundOf = KOKKOS_LAMBDA(Index a) {
    Offset length = 0;
    for (Offset m = members.start(a); m < members.start(a + 1); ++m)
      length += edges[members.index(m)].length;
    return length;
  };
  const auto writeLine = KOKKOS_LAMBDA(Index a, LineWriter<double> & line) {
    for (Offset m = members.start(a); m < members.start(a + 1); ++m) {
      const Index i = members.index(m);
      for (Offset e = edges.start(i); e < edges.start(i + 1); ++e) {
        const Index end = pairOf(edges.index(e));
        line.accumulate(end, end == a && edges.index(e) != i ? 0 : edges.value(e));
      }
    }
  };
  const Lines<double> pieces =
      writtenLines<double>("pairing::sums", nodes.size(), boundOf, writeLine, nodes.size());
  const Lines<double> sums =
      exportedToOwners(pieces, pairs.numbering, nodes, EntryOrder::local, Repeats::summed);
  return {nodes, Halo(nodes), sums, filled("roles", sums.count(), Role::member)};
}

}  // namespace

Aggregates pairwiseAggregates(Couplings graph, int rounds) {
  Aggregates last = pairsOf(graph, false);
  Array<Index> of = last.of;
  for (int round = 2; round <= rounds; ++round) {
    graph = contracted(graph, last);
    last = pairsOf(graph, round == rounds);
    const Array<Index>& next = last.of;
    of = tabulated<Index>(
        "joinPairs", sizeOf(of),
        KOKKOS_LAMBDA(Index i) { return of(i) == noIndex ? noIndex : next(of(i)); });
  }
  return {of, last.numbering, last.count};
}

}  // namespace Ifpack2RSAI
