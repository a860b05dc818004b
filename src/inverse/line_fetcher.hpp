#pragma once

#include "prepare/prepare.hpp"
#include "sparse/line_exchange.hpp"

namespace Ifpack2RSAI {

/// Asks for the lines that cross those from `first` on, but for lines that are longer than that.
template <class Scalar>
void wantCrossing(const Lines<Scalar>& lines, Index first, Index longest,
                  const HeldLines<Scalar>& crossing) {
  if (crossing.slotOfGhost.size() == 0) return;
  forEach(
      "wantCrossing", lines.count() - first, KOKKOS_LAMBDA(Index l) {
        const Line<Scalar> line = lines[first + l];
        for (Index t = 0; t < line.length && line.length <= longest; ++t)
          crossing.require(line.index[t]);
      });
}

/// Asks for what the first solve is sure to need.
template <class Scalar>
void wantInitialColumns(const LocalMatrix<Scalar>& A, const Lines<Scalar>& patterns) {
  if (A.columns.slotOfGhost.size() == 0) return;
  forEach(
      "wantOwnColumns", A.rows.ownCount,
      KOKKOS_LAMBDA(Index k) { A.columns.require(A.columnOfRow(k)); });
  wantCrossing(patterns, 0, largestValue<Index>, A.columns);
}

/// Asks for what the first loop is likely to need. A guarded line adds only a few of the lines that
/// cross it, so those are fetched when they are chosen.
template <class Scalar>
void wantNeighbours(const LocalMatrix<Scalar>& A, bool rowsToo) {
  wantCrossing(A.rows.own, 0, A.denseLength, A.columns);
  if (rowsToo) wantCrossing(A.columns.own, 0, A.denseLength, A.rows);
}

/// Holds the column engine's part of A on the device, and adds the lines that the engine asks for.
template <class Scalar>
class LineFetcher {
 public:
  /// The numberings are those of A, or have more ghosts. Collective.
  LineFetcher(const Prepared<Scalar>& prepared, Numberings numberings, bool mapsGhostRows)
      : known_(std::move(numberings)), mapsGhostRows_(mapsGhostRows) {
    const DistributedMatrix<Scalar>& A = prepared.A;
    for (auto [held, own] :
         {std::pair(&local_.rows, &A.rows), std::pair(&local_.columns, &A.columns)}) {
      held->ownCount = own->numbering.ownCount();
      held->own = own->lines;
    }
    const LineLengths lengths = prepared.frame.survey.lengths();
    local_.meanLength = lengths.mean;
    if (prepared.isGuarded) local_.denseLength = lengths.dense;
    local_.norm1 = static_cast<Real<Scalar>>(prepared.norms.norm1);
    local_.columnNorm =
        converted<Real<Scalar>>(prepared.norms.column.slice(0, local_.columns.ownCount));
    matchRowsToColumns(local_.rows.ownCount);
    takeInGhosts();
  }

  const LocalMatrix<Scalar>& local() const { return local_; }

  /// The same on the host. The lines that are wanted there are fetched too.
  const LocalMatrix<Scalar>& localOnHost() {
    if (!isHostCurrent_) host_ = onHost(local_, host_ ? &*host_ : nullptr);
    isHostCurrent_ = true;
    return *host_;  // NOLINT(bugprone-unchecked-optional-access): it is current.
  }

  const Numberings& numberings() const { return known_; }

  /// Takes numberings that have more ghosts. Collective.
  void renumber(Numberings numberings) {
    takeWantsFromHost();
    known_ = std::move(numberings);
    takeInGhosts();
  }

  Offset bytesFetched() const {
    return (local_.rows.fetched.entries() + local_.columns.fetched.entries()) *
           sizeof(PackedEntry<Scalar>);
  }

  Offset bytesHeld() const {
    Offset bytes = 0;
    for (const Lines<Scalar>* lines :
         {&local_.rows.own, &local_.rows.fetched, &local_.columns.own, &local_.columns.fetched})
      bytes += lines->start.size() * sizeof(Offset) +
               lines->entries() * (sizeof(Index) + sizeof(Scalar));
    return bytes;
  }

  /// One round: the rows that are wanted, and then the columns, with those of the new rows.
  /// Returns false, and does nothing, if no rank wants a line. It throws if the status of any rank
  /// is a failure. Collective.
  bool fetchWanted(const Status& status = {}) {
    takeWantsFromHost();
    const std::vector<Index> rows = wantedOf(local_.rows);
    std::int64_t wantRows = rows.empty() ? 0 : 1,
                 wantAny = wantRows + (wantedOf(local_.columns).empty() ? 0 : 1);
    maxInPlace(known_.rows.comm(), status, wantRows, wantAny);
    if (wantAny == 0) return false;

    const Index rowsBefore = local_.rows.fetched.count();
    if (wantRows > 0) fetch(Halo(known_.rows, rows), rows, local_.rows, known_.columns);
    wantCrossing(local_.rows.fetched, rowsBefore, local_.denseLength, local_.columns);
    const std::vector<Index> columns = wantedOf(local_.columns);
    const Halo columnHalo(known_.columns, columns);
    fetch(columnHalo, columns, local_.columns, known_.rows);
    columnHalo.update(local_.columnNorm);
    return true;
  }

 private:
  void takeWantsFromHost() {
    if (!host_ || !isHostCurrent_) return;
    local_.rows.ghostWanted = movedTo<Place::device>(host_->rows.ghostWanted);
    local_.columns.ghostWanted = movedTo<Place::device>(host_->columns.ghostWanted);
  }

  // Extends columnOfRow to that many rows.
  void matchRowsToColumns(Index count) {
    const Numbering& rows = known_.rows;
    const bool areOne = &rows.ownership() == &known_.columns.ownership();
    if (areOne && local_.columnOfRow.size() == 0)
      local_.columnOfRow = countingUpTo(rows.ownCount());
    const Index before = sizeOf(local_.columnOfRow);
    std::vector<GlobalIndex> globals;
    std::vector<Index> columns;
    for (Index i = before; i < count; ++i) {
      if (areOne)
        columns.push_back(known_.columns.enter(rows.addressOf(i)));
      else
        globals.push_back(rows.globalOf(i));
    }
    if (!areOne) columns = known_.columns.enterAll(globals);
    if (columns.empty()) return;
    local_.columnOfRow = extended(local_.columnOfRow, before, count);
    copyValues<Place::device, Place::host>(local_.columnOfRow.view().data() + before,
                                           columns.data(), columns.size());
  }

  // Lengthens the engine's arrays to cover the ghosts that were met since the last call.
  void takeInGhosts() {
    isHostCurrent_ = false;
    if (mapsGhostRows_) matchRowsToColumns(known_.rows.size());
    for (auto [held, numbering] :
         {std::pair(&local_.rows, &known_.rows), std::pair(&local_.columns, &known_.columns)}) {
      const Offset before = held->slotOfGhost.size(), ghosts = numbering->ghosts().size();
      held->slotOfGhost = extended(held->slotOfGhost, before, ghosts, noIndex);
      held->ghostWanted = extended(held->ghostWanted, before, ghosts, 0);
      held->global = numbering->indices();
    }
    // With room to spare, as this array holds the own columns too.
    const Offset columns = known_.columns.size(), room = local_.columnNorm.size();
    if (columns > room)
      local_.columnNorm = extended(local_.columnNorm, room, columns + columns / 4, Real<Scalar>(1));
  }

  static std::vector<Index> wantedOf(const HeldLines<Scalar>& held) {
    const std::vector<int> isWanted = toVector(held.ghostWanted);
    std::vector<Index> ghosts;
    for (Offset g = 0; g < isWanted.size(); ++g) {
      if (isWanted[g] != 0) ghosts.push_back(held.ownCount + static_cast<Index>(g));
    }
    return ghosts;
  }

  void fetch(const Halo& halo, const std::vector<Index>& ghosts, HeldLines<Scalar>& held,
             Numbering& crossing) {
    std::vector<Index> slots = toVector(held.slotOfGhost);
    Index slot = held.fetched.count();
    for (const Index ghost : ghosts) slots[ghost - held.ownCount] = slot++;
    held.slotOfGhost = toArray(slots);
    held.ghostWanted = filled("ghostWanted", slots.size(), 0);
    held.fetched = joined(held.fetched, importedLines(halo, ghosts, held.own, crossing));
    takeInGhosts();
  }

  Numberings known_;
  bool mapsGhostRows_;
  LocalMatrix<Scalar> local_;
  std::optional<LocalMatrix<Scalar>> host_;
  bool isHostCurrent_ = false;
};

}  // namespace Ifpack2RSAI
