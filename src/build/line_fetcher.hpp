#pragma once

#include "prepare/normalization.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

/// Holds the column engine's part of A, and adds to it the lines that the engine asks for.
template <class Scalar>
class LineFetcher {
 public:
  /// The columns of A are normalised, and so are its rows.
  LineFetcher(DistributedMatrix<Scalar>& A, const Norms& norms, bool mapsGhostRows)
      : A_(A), norms_(norms), mapsGhostRows_(mapsGhostRows) {
    for (auto [held, own] : {std::pair(&local_.rows, &A.rows), {&local_.columns, &A.columns}}) {
      held->ownCount = own->numbering.ownCount();
      held->own = own->lines;
      held->globalOfOwn = own->numbering.ownership().global;
    }
    local_.norm1 = static_cast<Real<Scalar>>(norms.norm1);
    local_.columnNorm = allocate<Real<Scalar>>("columnNorm", local_.columns.ownCount);
    forEach("copyNorms", local_.columns.ownCount,
            [&](Index j) { local_.columnNorm(j) = static_cast<Real<Scalar>>(norms.column(j)); });
    matchOwnRowsToColumns();
    takeInGhosts();
  }

  LocalMatrix<Scalar>& local() { return local_; }
  Offset bytesFetched() const { return bytesFetched_; }

  Offset bytesHeld() const {
    Offset bytes = 0;
    for (const Lines<Scalar>* lines :
         {&local_.rows.own, &local_.rows.fetched, &local_.columns.own, &local_.columns.fetched}) {
      bytes += lines->start.extent(0) * sizeof(Offset) + lines->index.extent(0) * sizeof(Index) +
               lines->value.extent(0) * sizeof(Scalar);
    }
    return bytes;
  }

  /// Asks for what the first solve is sure to need.
  void wantInitialColumns(const Lines<Scalar>& patterns) {
    takeInGhosts();
    if (local_.columns.slotOfGhost.extent(0) == 0) return;
    for (Index k = 0; k < local_.rows.ownCount; ++k) local_.columns.require(local_.columnOfRow(k));
    for (Offset e = 0; e < patterns.entries(); ++e) local_.columns.require(patterns.index(e));
  }

  /// Asks for what the first loop is likely to need: the lines that cross the own ones.
  void wantNeighbours(bool rowsToo) {
    wantCrossing(local_.rows.own, 0, local_.columns);
    if (rowsToo) wantCrossing(local_.columns.own, 0, local_.rows);
  }

  /// One round: the rows that are wanted, and then the columns, with those of the new rows.
  /// Collective.
  void fetchWanted() {
    const Index rowsBefore = local_.rows.fetched.count();
    fetch(local_.rows, A_.rows.numbering, A_.columns.numbering);
    takeInGhosts();
    wantCrossing(local_.rows.fetched, rowsBefore, local_.columns);

    const Fetched columns = fetch(local_.columns, A_.columns.numbering, A_.rows.numbering);
    std::vector<double> sent;
    for (const Index j : columns.plan->served) sent.push_back(norms_.column(j));
    const std::vector<double> norms = columns.plan->send(ImportPlan::fromOwners, sent);
    takeInGhosts();
    for (Offset w = 0; w < norms.size(); ++w) {
      local_.columnNorm(columns.ghosts[columns.plan->wanted[w]]) =
          static_cast<Real<Scalar>>(norms[w]);
    }
  }

 private:
  struct Fetched {
    std::vector<Index> ghosts;
    std::shared_ptr<const ImportPlan> plan;
  };

  static constexpr GlobalIndex remainderMark = std::numeric_limits<GlobalIndex>::min();

  void matchOwnRowsToColumns() {
    const Index count = local_.rows.ownCount;
    local_.columnOfRow = allocate<Index>("columnOfRow", count);
    if (&A_.rows.numbering.ownership() == &A_.columns.numbering.ownership()) {
      forEach("matchRows", count, [&](Index i) { local_.columnOfRow(i) = i; });
      return;
    }
    for (Index i = 0; i < count; ++i) matchRow(i);
  }

  void matchRow(Index i) {
    local_.columnOfRow(i) = A_.columns.numbering.enter(A_.rows.numbering.globalOf(i));
  }

  // Lengthens the engine's arrays to cover the ghosts that were met since the last call.
  void takeInGhosts() {
    if (mapsGhostRows_) {
      const Index before = sizeOf(local_.columnOfRow);
      extend(local_.columnOfRow, "columnOfRow", A_.rows.numbering.size(), noIndex);
      for (Index i = before; i < A_.rows.numbering.size(); ++i) matchRow(i);
    }
    for (auto [held, own] : {std::pair(&local_.rows, &A_.rows), {&local_.columns, &A_.columns}}) {
      const std::vector<GlobalIndex>& ghosts = own->numbering.ghosts();
      extend(held->slotOfGhost, "slotOfGhost", ghosts.size(), noIndex);
      extend(held->ghostWanted, "ghostWanted", ghosts.size(), 0);
      extend(held->globalOfGhost, "globalOfGhost", ghosts.size(), GlobalIndex{0});
      std::copy(ghosts.begin(), ghosts.end(), held->globalOfGhost.data());
    }
    // With room to spare, as this array holds the own columns too.
    const Offset columns = A_.columns.numbering.size();
    if (columns > local_.columnNorm.extent(0)) {
      extend(local_.columnNorm, "columnNorm", columns + columns / 4, Real<Scalar>(1));
    }
  }

  // A guarded line adds only a few of the lines that cross it, so those are fetched when chosen.
  void wantCrossing(const Lines<Scalar>& lines, Index first, const HeldLines<Scalar>& crossing) {
    if (crossing.slotOfGhost.extent(0) == 0) return;
    forEach("wantCrossing", lines.count() - first, [&](Index l) {
      const Line<Scalar> line = lines[first + l];
      if (line.length > local_.denseLength) return;
      for (Index t = 0; t < line.length; ++t) crossing.require(line.index[t]);
    });
  }

  Fetched fetch(HeldLines<Scalar>& held, const Numbering& numbering, Numbering& crossing) {
    Fetched fetched;
    for (Index g = 0; g < sizeOf(held.ghostWanted); ++g) {
      if (std::exchange(held.ghostWanted(g), 0)) fetched.ghosts.push_back(held.ownCount + g);
    }
    fetched.plan = numbering.planFor(fetched.ghosts);
    const ImportPlan& plan = *fetched.plan;

    std::vector<Offset> sentLengths;
    std::vector<GlobalEntry<Scalar>> sent;
    for (const Index l : plan.served) {
      const Line<Scalar> line = held.own[l];
      sentLengths.push_back(line.length);
      for (Index t = 0; t < line.length; ++t) {
        const Index i = line.index[t];
        sent.push_back({isRemainderRow(i) ? remainderMark : crossing.globalOf(i), line.value[t]});
      }
    }
    const std::vector<Offset> lengths = plan.send(ImportPlan::fromOwners, sentLengths);
    const auto entries = plan.send(ImportPlan::fromOwners, sent, sentLengths, lengths);
    bytesFetched_ += lengths.size() * sizeof(Offset) + entries.size() * sizeof(GlobalEntry<Scalar>);
    together(numbering.comm(), [&] { store(fetched, lengths, entries, held, crossing); });
    return fetched;
  }

  static void store(const Fetched& fetched, const std::vector<Offset>& lengths,
                    const std::vector<GlobalEntry<Scalar>>& entries, HeldLines<Scalar>& held,
                    Numbering& crossing) {
    if (fetched.ghosts.empty()) return;
    Lines<Scalar>& lines = held.fetched;
    Index slot = lines.count();
    Offset e = lines.entries();
    extend(lines.start, "fetched::start", slot + fetched.ghosts.size() + 1, Offset{0});
    extend(lines.index, "fetched::index", e + entries.size(), noIndex);
    extend(lines.value, "fetched::value", e + entries.size(), Scalar(0));
    const auto close = [&](Index ghost) {
      held.slotOfGhost(ghost - held.ownCount) = slot;
      lines.start(++slot) = e;
    };

    auto entry = entries.begin();
    for (Offset w = 0; w < lengths.size(); ++w) {
      const Index ghost = fetched.ghosts[fetched.plan->wanted[w]];
      for (Offset t = 0; t < lengths[w]; ++t, ++entry, ++e) {
        const bool isRemainder = entry->index == remainderMark;
        lines.index(e) = isRemainder ? remainderRow(ghost) : crossing.enter(entry->index);
        lines.value(e) = entry->value;
      }
      close(ghost);
    }
    // Where rows and columns have different global indices, no rank may own a line: it is empty.
    for (const Index ghost : fetched.ghosts) {
      if (!held.holds(ghost)) close(ghost);
    }
  }

  DistributedMatrix<Scalar>& A_;
  const Norms& norms_;
  bool mapsGhostRows_;
  LocalMatrix<Scalar> local_;
  Offset bytesFetched_ = 0;
};

}  // namespace Ifpack2RSAI
