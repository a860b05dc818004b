#include "multilevel/coarsening/rooting.hpp"

#include "multilevel/coarsening/constants.hpp"

namespace Ifpack2RSAI {

namespace {

/// The strong edges, and the root that each node and ghost has so far.
struct Forest {
  KOKKOS_FUNCTION bool isFree(Index i) const { return root(i) == noRoot; }

  template <class Visit>
  KOKKOS_FUNCTION void forStrong(Index i, const Visit& visit) const {
    const Line<double> line = edges[i];
    for (Index t = 0; t < line.length; ++t) {
      if (line.value[t] > 0) visit(line.index[t]);
    }
  }

  /// Whether i is free, and so are all its strong neighbours, within the range; or two thirds of
  /// them, if it `mayLack` some.
  KOKKOS_FUNCTION bool canBeRoot(Index i, Index begin, Index end, bool mayLack = false) const {
    if (!isFree(i)) return false;
    Index all = 0, free = 0;
    forStrong(i, [&](Index j) {
      ++all;
      free += j >= begin && j < end && isFree(j) ? 1 : 0;
    });
    return free > 0 && (free == all || (mayLack && 3 * free >= 2 * all));
  }

  Lines<double> edges;
  Array<GlobalIndex> name, root;
};

/// Whether most nodes of some rank or thread have a neighbour on another, as in a mesher's
/// numbering. Collective.
bool isScattered(const Couplings& strong) {
  const Lines<double>& edges = strong.edges;
  const Index parts = threadCount();
  const auto counts = filledTable("aggregation::boundary", parts, 2, std::int64_t{0});
  forParts(
      "aggregation::boundary", edges.count(), parts,
      KOKKOS_LAMBDA(Index part, Index begin, Index end) {
        std::int64_t coupled = 0, reaching = 0;
        for (Index i = begin; i < end; ++i) {
          bool reachesOut = false;
          for (Offset e = edges.start(i); e < edges.start(i + 1); ++e)
            reachesOut |= edges.index(e) < begin || edges.index(e) >= end;
          coupled += edges[i].length > 0 ? 1 : 0;
          reaching += reachesOut ? 1 : 0;
        }
        counts[part][0] = coupled;
        counts[part][1] = reaching;
      });
  return onAnyRank(strong.nodes.comm(),
                   largestOf<std::int64_t>(
                       "aggregation::boundary", parts, KOKKOS_LAMBDA(Index part) {
                         return 2 * counts[part][1] - counts[part][0];
                       }) > 0);
}

/// The greedy pass of Vanek, Mandel and Brezina, within the rows of each thread of a CPU. On a
/// mesh, the order of the rows packs the aggregates more tightly than chance does.
void chooseRootsInOrder(const Forest& forest) {
  forParts(
      "aggregation::greedy", forest.edges.count(), threadCount(),
      KOKKOS_LAMBDA(Index, Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
          if (!forest.canBeRoot(i, begin, end)) continue;
          forest.root(i) = forest.name(i);
          forest.forStrong(i, [&](Index j) { forest.root(j) = forest.name(i); });
        }
      });
}

/// One of Luby's rounds for an independent set at distance two: a candidate becomes a root if its
/// priority is the highest at all the nodes that it would take. Junctions, such as the joints of a
/// frame, come before the links of a chain, and chance decides the rest.
void chooseRootsByPriority(const Forest& forest, const Couplings& graph, bool fillsGaps) {
  const Index count = graph.nodes.ownCount(), size = graph.nodes.size();
  const GlobalIndices globalOf = graph.nodes.ownership().indices;
  graph.halo.update(forest.root);
  const auto priority = tabulated<double>(
      "aggregation::draw", size, KOKKOS_LAMBDA(Index i) {
        return i < count && forest.canBeRoot(i, 0, size, fillsGaps)
                   ? (forest.edges[i].length > 2 ? 2 : 1) + pseudoRandom(globalOf(i))
                   : 0;
      });
  graph.halo.update(priority);
  const auto highest = tabulated<double>(
      "aggregation::highest", size, KOKKOS_LAMBDA(Index i) {
        double most = priority(i);
        if (i < count && forest.isFree(i))
          forest.forStrong(i, [&](Index j) { most = max(most, priority(j)); });
        return most;
      });
  graph.halo.update(highest);
  forEach(
      "aggregation::win", count, KOKKOS_LAMBDA(Index i) {
        bool wins = priority(i) > 0 && priority(i) == highest(i);
        if (wins) forest.forStrong(i, [&](Index j) { wins &= priority(i) >= highest(j); });
        if (!wins) priority(i) = 0;
      });
  graph.halo.update(priority);
  forEach(
      "aggregation::take", count, KOKKOS_LAMBDA(Index i) {
        const auto join = [&](Index j) {
          forest.root(i) = priority(j) > 0 ? forest.name(j) : forest.root(i);
        };
        if (forest.isFree(i)) forest.forStrong(i, join);
        join(i);
      });
}

/// Each free node joins the aggregate of its strongest neighbour that has one.
void joinNeighbours(const Forest& forest, const Halo& halo) {
  halo.update(forest.root);
  const auto leader = tabulated<Index>(
      "aggregation::choose", forest.edges.count(), KOKKOS_LAMBDA(Index i) {
        const Line<double> line = forest.edges[i];
        Index best = i;
        double most = 0;
        for (Index t = 0; t < line.length && forest.isFree(i); ++t) {
          if (forest.isFree(line.index[t]) || std::abs(line.value[t]) <= most) continue;
          most = std::abs(line.value[t]);
          best = line.index[t];
        }
        return best;
      });
  forEach(
      "aggregation::join", sizeOf(leader), KOKKOS_LAMBDA(Index i) {
        if (leader(i) != i) forest.root(i) = forest.root(leader(i));
      });
}

KOKKOS_INLINE_FUNCTION double squaredDistance(const Table<double>& x, Index i, Index j) {
  double sum = 0;
  for (Index d = 0; d < x.width; ++d) sum += squared(x[i][d] - x[j][d]);
  return sum;
}

}  // namespace

Couplings strongPartOf(Couplings graph, const Table<double>& coordinates, double strongShare) {
  const Lines<double> all = graph.edges;
  // For each node, the square root of its threshold, and the squared length of a strong edge.
  const auto limits = filledTable("strength::limits", graph.nodes.size(), 2, 0.0);
  forEach(
      "strength::limits", all.count(), KOKKOS_LAMBDA(Index i) {
        const Line<double> line = all[i];
        double largest = 0, mostNegative = 0, nearest = HUGE_VAL;
        for (Index t = 0; t < line.length; ++t) {
          largest = max(largest, line.value[t]);
          mostNegative = max(mostNegative, -line.value[t]);
        }
        const double threshold =
            min(strongShare * largest + coarsening::cancelledShare * mostNegative,
                coarsening::sureShare * largest);
        for (Index t = 0; t < line.length && coordinates.width > 0; ++t) {
          if (line.value[t] >= threshold)
            nearest = min(nearest, squaredDistance(coordinates, i, line.index[t]));
        }
        limits[i][0] = std::sqrt(threshold);
        limits[i][1] =
            nearest > 0 ? coarsening::farthest * coarsening::farthest * nearest : HUGE_VAL;
      });
  graph.halo.update(limits.values, 2);

  // The geometric mean of the two thresholds keeps apart two islands that conduct well, whatever
  // lies between.
  const auto writeLine = KOKKOS_LAMBDA(Index i, LineWriter<double> & strong) {
    const Line<double> line = all[i];
    for (Index t = 0; t < line.length; ++t) {
      const Index j = line.index[t];
      const double weight = line.value[t];
      if (weight <= 0 || weight < limits[i][0] * min(limits[i][0], limits[j][0])) continue;
      if (squaredDistance(coordinates, i, j) > max(limits[i][1], limits[j][1])) continue;
      strong.add(j, weight >= limits[i][0] * limits[j][0] ? weight : -weight);
    }
  };
  graph.edges = writtenLines<double>(
      "strength", all.count(), KOKKOS_LAMBDA(Index i) { return all[i].length; }, writeLine);
  return graph;
}

Aggregates rootedAggregates(const Couplings& strong, Index unknowns) {
  const Forest forest{strong.edges, namesOf(strong),
                      filled("aggregation::root", strong.nodes.size(), noRoot)};
  const bool isDivided = threadCount() > 1 || strong.nodes.comm().getSize() > 1;
  // There the few roots that a rank could choose by itself would be the worst.
  const bool isByChance = !isGpu && isDivided && isScattered(strong);
  if (!isGpu && !isByChance) chooseRootsInOrder(forest);
  // Chance leaves gaps that the order of a grid does not, so the last rounds fill those. A mesher's
  // order leaves them too, and filling them would make a third more aggregates than one rank has.
  for (int left = isGpu || isDivided ? coarsening::lubyRounds : 0; left > 0; --left)
    chooseRootsByPriority(forest, strong, left <= 2 && !isByChance);
  for (int step = 0; step < 2; ++step) joinNeighbours(forest, strong.halo);
  const Array<Role>& role = strong.role;
  forEach(
      "aggregation::singletons", strong.nodes.ownCount(), KOKKOS_LAMBDA(Index i) {
        if (forest.isFree(i) && (role(i) == Role::alone || forest.edges[i].length > 0))
          forest.root(i) = forest.name(i);
      });
  return aggregatesByRoot(forest.root, strong, unknowns);
}

}  // namespace Ifpack2RSAI
