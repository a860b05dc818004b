#pragma once

#include "prepare/survey.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

/// A square matrix seen as a graph: row i and column i are one node.
template <class Scalar>
struct Nodes {
  /// Collective. The rows and the columns of A have one Ownership.
  explicit Nodes(const DistributedMatrix<Scalar>& matrix)
      : A(matrix),
        survey(surveyOf(matrix)),
        numbering(A.columns.numbering),
        nodeOfGhostRow(enterGhostRows()),
        halo(numbering),
        diagonal(allocate<Scalar>("diagonal", numbering.size())) {
    forEach("findDiagonal", count(), [&](Index i) {
      const Line<Scalar> row = A.rows.lines[i];
      Scalar found(0);
      for (Index t = 0; t < row.length; ++t) found = row.index[t] == i ? row.value[t] : found;
      diagonal(i) = found;
    });
    halo.update(diagonal);
  }

  Index count() const { return numbering.ownCount(); }
  const Team& team() const { return A.team(); }
  Index nodeOfRow(Index i) const { return i < count() ? i : nodeOfGhostRow[i - count()]; }
  bool isDense(Index i, Index denseLength) const {
    return std::max(A.rows.lines[i].length, A.columns.lines[i].length) > denseLength;
  }

  /// Calls visit(j, a_ij, a_ji) once for each other node j that either entry joins to i.
  template <class Visit>
  void forNeighbours(Index i, const Visit& visit) const {
    const Line<Scalar> row = A.rows.lines[i], column = A.columns.lines[i];
    for (Index r = 0, c = 0; r < row.length || c < column.length;) {
      const Index inRow = r < row.length ? row.index[r] : noIndex;
      const Index inColumn = c < column.length ? nodeOfRow(column.index[c]) : noIndex;
      Index j = inRow;
      if (inRow != inColumn && inColumn != noIndex &&
          (inRow == noIndex || numbering.globalOf(inColumn) < numbering.globalOf(inRow))) {
        j = inColumn;
      }
      const Scalar out = j == inRow ? row.value[r++] : Scalar(0);
      const Scalar in = j == inColumn ? column.value[c++] : Scalar(0);
      if (j != i) visit(j, out, in);
    }
  }

  const DistributedMatrix<Scalar>& A;
  Survey survey;
  Numbering numbering;  ///< That of the columns, and then the further ghosts of the rows.
  std::vector<Index> nodeOfGhostRow;
  ImportPlan halo;
  Array<Scalar> diagonal;

 private:
  std::vector<Index> enterGhostRows() {
    std::vector<Index> nodes;
    for (const Address& ghost : A.rows.numbering.ghosts()) nodes.push_back(numbering.enter(ghost));
    return nodes;
  }
};

/// The mean of termAt(i), which lies in [0, 1], over some thousands of the nodes. Which they are,
/// and the sum, do not depend on the ranks. Collective.
template <class Scalar, class TermAt>
double sampleMean(const Nodes<Scalar>& nodes, const TermAt& termAt) {
  constexpr double unit = 1 << 20, samples = 4000;
  std::int64_t sum = 0, count = 0;
  for (Index i = 0; i < nodes.count(); ++i) {
    const double lot = pseudoRandom(nodes.numbering.globalOf(i));
    if (lot * static_cast<double>(nodes.survey.n) > samples) continue;
    const double term = termAt(i);
    sum += static_cast<std::int64_t>(unit * (term < 1 ? term : 1));
    ++count;
  }
  nodes.team().reduce(Totals().sum(sum).sum(count));
  return count > 0 ? static_cast<double>(sum) / unit / static_cast<double>(count) : 0;
}

/// Whether A looks like one scalar equation of diffusion and transport, whatever the scales of its
/// rows and columns: nearly every diagonal entry is about as large as the rest of its row, once
/// both are made symmetric. Collective.
template <class Scalar>
bool looksElliptic(const Nodes<Scalar>& nodes) {
  const double outliers = sampleMean(nodes, [&](Index i) {
    const double diagonal = magnitude(nodes.diagonal(i));
    if (diagonal == 0) return 1.0;
    double sum = 0;
    nodes.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
      const double other = magnitude(nodes.diagonal(j));
      if (other > 0) sum += std::sqrt(magnitude(out) / diagonal * (magnitude(in) / other));
    });
    return sum <= 2 ? 0.0 : 1.0;
  });
  return outliers < 0.02;
}

}  // namespace Ifpack2RSAI
