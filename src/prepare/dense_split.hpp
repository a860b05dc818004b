#pragma once

#include <set>
#include <tuple>
#include <unordered_map>

#include "prepare/dense_guard.hpp"
#include "prepare/equilibration.hpp"

namespace Ifpack2RSAI {

/// A rank's entries of a matrix with few columns.
template <class Scalar>
struct ThinEntry {
  Index row;
  Index column;
  Scalar value;
};
template <class Scalar>
using ThinMatrix = std::vector<ThinEntry<Scalar>>;

/// A = A0 + U V^T. U is distributed as the rows of A are, and V as its columns.
template <class Scalar>
struct LowRankPart {
  Index rank = 0;
  ThinMatrix<Scalar> U;
  ThinMatrix<Scalar> V;
};

template <class Scalar>
struct Split {
  DistributedMatrix<Scalar> regular;
  LowRankPart<Scalar> lines;
};

/// Takes the longest lines out of A, but for their diagonal and a mean line's worth of their
/// largest entries, which keep A0 nonsingular wherever the dense lines do not lie.
///
/// A border, which is a dense row and a dense column of one index, often has a zero diagonal, and
/// then a few kept entries leave A0 singular. So it keeps none, and gets a unit scaled diagonal.
template <class Scalar>
class DenseSplit {
 public:
  /// Each line costs a product with M in the set-up, and more in each apply().
  static constexpr std::size_t mostLines = 64;

  /// It works on the host.
  DenseSplit(const DistributedMatrix<Scalar>& A, const Scales& scales)
      : A_{{A.rows.numbering, movedTo<Place::host>(A.rows.lines)},
           {A.columns.numbering, movedTo<Place::host>(A.columns.lines)}},
        scales_{movedTo<Place::host>(scales.row), movedTo<Place::host>(scales.column)} {}

  /// Collective. Splits off the lines that are longer than `length`, of which there is one.
  Split<Scalar> splitOff(Index length, Index keptEntries) && {
    choose(length);

    std::vector<Kept> kept;
    for (const Chosen& line : chosen_) {
      if (!isBorder(line.global)) listKept(line, keptEntries, kept);
    }
    for (const Kept& entry : gatherAll(A_.comm(), kept)) kept_.emplace(entry.row, entry.column);

    LowRankPart<Scalar> part;
    part.rank = static_cast<Index>(chosen_.size());
    A_.rows.lines = takeOut(true, part.U);
    A_.columns.lines = takeOut(false, part.V);
    return {std::move(A_), std::move(part)};
  }

 private:
  struct Chosen {
    Index length;
    bool isRow;
    GlobalIndex global;
    int owner;
    double scale;
  };
  struct Kept {
    GlobalIndex row;
    GlobalIndex column;
  };

  OwnLines<Scalar>& own(bool isRow) { return isRow ? A_.rows : A_.columns; }
  const OwnLines<Scalar>& own(bool isRow) const { return isRow ? A_.rows : A_.columns; }
  const Array<double>& scale(bool isRow) const { return isRow ? scales_.row : scales_.column; }

  bool isBorder(GlobalIndex index) const {
    return termOf_[0].count(index) > 0 && termOf_[1].count(index) > 0;
  }

  void choose(Index length) {
    const auto keepLongest = [](std::vector<Chosen>& lines) {
      std::sort(lines.begin(), lines.end(), [](const Chosen& a, const Chosen& b) {
        return std::tie(b.length, a.isRow, a.global) < std::tie(a.length, b.isRow, b.global);
      });
      lines.resize(std::min(lines.size(), mostLines));
    };
    for (const bool isRow : {true, false}) {
      const auto& [numbering, lines] = own(isRow);
      for (Index l = 0; l < lines.count(); ++l) {
        if (lines[l].length <= length) continue;
        chosen_.push_back(
            {lines[l].length, isRow, numbering.globalOf(l), A_.comm().getRank(), scale(isRow)(l)});
      }
    }
    keepLongest(chosen_);
    chosen_ = gatherAll<Chosen>(A_.comm(), chosen_, keepLongest);
    for (Offset t = 0; t < chosen_.size(); ++t) {
      termOf_[chosen_[t].isRow][chosen_[t].global] = static_cast<Index>(t);
    }
  }

  void listKept(const Chosen& chosen, Index count, std::vector<Kept>& kept) const {
    const Index l = own(chosen.isRow).numbering.ownership().localOf(chosen.global);
    if (l == noIndex) return;
    const Line<Scalar> line = own(chosen.isRow).lines[l];
    const auto sizeOf = [&](Index t) {
      return magnitude(line.value[t]) * scale(!chosen.isRow)(line.index[t]);
    };
    for (const Index t : largestPositions(line.length, std::min(count, line.length), sizeOf)) {
      const GlobalIndex other = own(!chosen.isRow).numbering.globalOf(line.index[t]);
      kept.push_back(chosen.isRow ? Kept{chosen.global, other} : Kept{other, chosen.global});
    }
  }

  std::vector<Index> termsOfKnown(bool isRow) const {
    const Numbering& numbering = own(isRow).numbering;
    std::vector<Index> terms(numbering.size(), noIndex);
    for (Index l = 0; l < numbering.size(); ++l) {
      const auto found = termOf_[isRow].find(numbering.globalOf(l));
      if (found != termOf_[isRow].end()) terms[l] = found->second;
    }
    return terms;
  }

  // The term of a row i is e_i a_i^T, and that of a column j is a_j e_j^T. An entry on both goes
  // with the row. The line's scale moves from one factor to the other, to balance I + V^T M U.
  Lines<Scalar> takeOut(bool isRow, ThinMatrix<Scalar>& factor) {
    const Numbering& numbering = own(isRow).numbering;
    const Lines<Scalar>& lines = own(isRow).lines;
    const std::vector<Index> termOfLine = termsOfKnown(isRow);
    const std::vector<Index> termOfCrossing = termsOfKnown(!isRow);

    GrowingLines<Scalar> regular;
    for (Index l = 0; l < lines.count(); ++l, regular.endLine()) {
      const Index term = termOfLine[l];
      if (term != noIndex) factor.push_back({l, term, times(Scalar(1), 1 / chosen_[term].scale)});
      for (Offset e = lines.start(l); e < lines.start(l + 1); ++e) {
        const Index j = lines.index(e), crossing = termOfCrossing[j];
        if ((term == noIndex && crossing == noIndex) || stays(isRow, l, j)) {
          regular.add(j, lines.value(e));
        } else if (crossing != noIndex && (!isRow || term == noIndex)) {
          factor.push_back({l, crossing, times(lines.value(e), chosen_[crossing].scale)});
        }
      }
      if (term != noIndex && isBorder(numbering.globalOf(l)))
        putDiagonal(isRow, regular, l, factor);
    }
    return regular.onDevice();
  }

  // Of entry j of line l, where one of the two is split off.
  bool stays(bool isRow, Index l, Index j) const {
    const GlobalIndex self = own(isRow).numbering.globalOf(l),
                      other = own(!isRow).numbering.globalOf(j);
    const auto at = isRow ? std::pair(self, other) : std::pair(other, self);
    return !isBorder(self) && !isBorder(other) && (self == other || kept_.count(at) > 0);
  }

  // A border's one entry. The term of its row takes it away again.
  void putDiagonal(bool isRow, GrowingLines<Scalar>& lines, Index l, ThinMatrix<Scalar>& factor) {
    const GlobalIndex index = own(isRow).numbering.globalOf(l);
    const Index rowTerm = termOf_[1].at(index);
    const double rowScale = chosen_[rowTerm].scale;
    const Scalar diagonal = times(Scalar(1), 1 / rowScale, 1 / chosen_[termOf_[0].at(index)].scale);
    lines.add(own(!isRow).numbering.enter({index, chosen_[termOf_[!isRow].at(index)].owner}),
              diagonal);
    if (!isRow) factor.push_back({l, rowTerm, times(diagonal, -rowScale)});
  }

  DistributedMatrix<Scalar> A_;
  Scales scales_;
  std::vector<Chosen> chosen_;
  std::unordered_map<GlobalIndex, Index> termOf_[2];  ///< Of columns, and of rows.
  std::set<std::pair<GlobalIndex, GlobalIndex>> kept_;
};

}  // namespace Ifpack2RSAI
