#pragma once

// Rows and columns on their way between ranks.

#include <numeric>

#include "column/local_matrix.hpp"
#include "core/line_tools.hpp"
#include "core/sorting.hpp"
#include "sparse/halo.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
struct PackedEntry {
  Address at;
  Scalar value;
};

/// lineAt(l) for each l below `count`, which the host can read. `crossing` numbers their entries.
/// The remainder of a column that was cut short has no owner.
template <class Scalar, class LineAt>
Lists<PackedEntry<Scalar>> packed(Index count, const Numbering& crossing, const LineAt& lineAt) {
  Lists<PackedEntry<Scalar>> lists;
  Offset entries = 0;
  for (Index l = 0; l < count; ++l) entries += lineAt(l).length;
  lists.items.reserve(entries);
  for (Index l = 0; l < count; ++l) {
    const Line<Scalar> line = lineAt(l);
    lists.lengths.push_back(line.length);
    for (Index t = 0; t < line.length; ++t) {
      const Index j = line.index[t];
      // As one expression, this crashes nvcc 12.6.
      Address at{j, Address::remainder};
      if (!isRemainderRow(j)) at = crossing.addressOf(j);
      lists.items.push_back({at, line.value != nullptr ? line.value[t] : Scalar(0)});
    }
  }
  return lists;
}

/// Those of the list, from the device.
template <class Scalar>
Lists<PackedEntry<Scalar>> packed(const Lines<Scalar>& lines, const Array<Index>& list,
                                  const Numbering& crossing) {
  if (!isGpu)
    return packed<Scalar>(sizeOf(list), crossing, [&](Index l) { return lines[list(l)]; });
  const Lines<Scalar> chosen = selectedOnHost(lines, list);
  return packed<Scalar>(chosen.count(), crossing, [&](Index l) { return chosen[l]; });
}

/// The lines of the halo's ghosts from their owners, in the order of the ghosts' numbers. `wanted`
/// lists those, with any that no rank owns, whose lines are empty. `crossing` numbers the entries,
/// and learns the new ones. Collective.
template <class Scalar>
Lines<Scalar> importedLines(const Halo& halo, const std::vector<Index>& wanted,
                            const Lines<Scalar>& own, Numbering& crossing) {
  const auto came = halo.toOwners.reverse(packed(own, halo.servedOnDevice, crossing));
  std::vector<std::pair<Offset, Offset>> rangeOf(halo.size - halo.ownCount);
  for (Offset g = 0, e = 0; g < halo.ghosts.size(); e += came.lengths[g++])
    rangeOf[halo.ghosts[g] - halo.ownCount] = {e, e + came.lengths[g]};
  const Offset entries = came.items.size();
  const Lines<Scalar> lines{allocate<Offset, Place::host>("imported", wanted.size() + 1),
                            allocate<Index, Place::host>("imported", entries),
                            allocate<Scalar, Place::host>("imported", entries)};
  Offset to = lines.start(0) = 0;
  for (Offset w = 0; w < wanted.size(); lines.start(++w) = to) {
    for (auto [e, end] = rangeOf[wanted[w] - halo.ownCount]; e < end; ++e, ++to) {
      const auto& [at, value] = came.items[e];
      lines.index(to) =
          at.owner == Address::remainder ? remainderRow(wanted[w]) : crossing.enter(at);
      lines.value(to) = value;
    }
  }
  return movedTo<Place::device>(lines);
}

/// Sums follow the global order, which is the same on any ranks. Tpetra wants the local one.
enum class EntryOrder { global, local };
enum class Repeats { kept, summed };

/// From a line for each index and ghost of the halo's numbering, the own lines, with the pieces
/// that other ranks have of them. A line that gets such a piece is sorted. `crossing` numbers the
/// entries, and learns the new ones. Collective.
template <class Scalar>
Lines<Scalar> exportedToOwners(const Lines<Scalar>& pieces, const Halo& halo, Numbering& crossing,
                               EntryOrder order, Repeats repeats = Repeats::kept) {
  const Index own = halo.ownCount;
  if (halo.isAlone && pieces.count() == own) return pieces;
  const auto came = halo.toOwners.forward(packed(pieces, halo.ghostsOnDevice, crossing));

  std::vector<std::tuple<Index, Offset, Offset>> arrivals;  // Its line, and its range of items.
  for (Offset s = 0, e = 0; s < halo.served.size(); e += came.lengths[s++])
    arrivals.emplace_back(halo.served[s], e, e + came.lengths[s]);
  std::sort(arrivals.begin(), arrivals.end());
  std::vector<Index> targets;
  for (const auto& [l, begin, end] : arrivals) {
    if (targets.empty() || targets.back() != l) targets.push_back(l);
  }
  const Array<Index> list = toArray(targets);
  const Lines<Scalar> before = selectedOnHost(pieces, list);
  GrowingLines<Scalar> whole;
  whole.reserve(before.entries() + came.items.size());
  for (auto arrival = arrivals.begin(); whole.count() < before.count(); whole.endLine()) {
    const Index t = whole.count();
    for (Offset e = before.start(t); e < before.start(t + 1); ++e)
      whole.add(before.index(e), before.value(e));
    for (; arrival != arrivals.end() && std::get<0>(*arrival) == targets[t]; ++arrival) {
      for (Offset e = std::get<1>(*arrival); e < std::get<2>(*arrival); ++e)
        whole.add(crossing.enter(came.items[e].at), came.items[e].value);
    }
  }
  const Lines<Scalar> lines = whole.onDevice();
  sortLines(lines, order == EntryOrder::global ? crossing.indices() : GlobalIndices());
  return replaced(pieces, own, list, repeats == Repeats::summed ? withRepeatsSummed(lines) : lines);
}

/// The same, where `owners` numbers the lines, and has no halo yet.
template <class Scalar>
Lines<Scalar> exportedToOwners(const Lines<Scalar>& pieces, const Numbering& owners,
                               Numbering& crossing, EntryOrder order,
                               Repeats repeats = Repeats::kept) {
  const Index own = owners.ownCount();
  std::vector<Index> ghosts = toVector(indicesWhere(
      "findPieces", pieces.count() - own,
      KOKKOS_LAMBDA(Index g) { return pieces[own + g].length > 0; }));
  for (Index& ghost : ghosts) ghost += own;
  return exportedToOwners(pieces, Halo(owners, std::move(ghosts)), crossing, order, repeats);
}

}  // namespace Ifpack2RSAI
