#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "prepare/dense_guard.hpp"
#include "sparse/distributed_matrix.hpp"

namespace Ifpack2RSAI {

/// The shape of the caller's A; the same on every rank.
struct Survey {
  std::int64_t n = 0;
  std::int64_t nnz = 0;
  Statistics::EmptyLines emptyRows;
  Statistics::EmptyLines emptyColumns;
  std::int64_t denseRows = 0;
  std::int64_t denseColumns = 0;
  Index longestRow = 0;
  Index longestColumn = 0;

  LineLengths lengths() const { return {n, nnz}; }
};

/// The first few of all ranks' lists. Collective.
template <class T, class Before>
std::vector<T> firstOfAll(const Comm& comm, std::vector<T> own, const Before& before) {
  const auto shorten = [&](std::vector<T>& list) {
    const auto end = list.begin() + std::min<std::ptrdiff_t>(list.size(), Statistics::listLength);
    std::partial_sort(list.begin(), end, list.end(), before);
    list.erase(end, list.end());
  };
  shorten(own);
  return gatherAll<T>(comm, own, shorten);
}

template <class Scalar>
Statistics::EmptyLines ownEmptyLines(const OwnLines<Scalar>& own) {
  const Lines<Scalar>& lines = own.lines;
  std::vector<std::int64_t> empty;
  for (const Index l : toVector(indicesWhere(
           "findEmptyLines", lines.count(),
           KOKKOS_LAMBDA(Index l) { return lines[l].length == 0; })))
    empty.push_back(own.numbering.globalOf(l));
  return {static_cast<std::int64_t>(empty.size()), empty};
}

/// Collective.
template <class Scalar>
Survey surveyOf(const DistributedMatrix<Scalar>& A) {
  Survey survey{A.rows.lines.count(), static_cast<std::int64_t>(A.rows.lines.entries()),
                ownEmptyLines(A.rows), ownEmptyLines(A.columns)};
  survey.longestRow = longestOf(A.rows.lines);
  survey.longestColumn = longestOf(A.columns.lines);
  sumInPlace(A.comm(), survey.n, survey.nnz, survey.emptyRows.count, survey.emptyColumns.count);
  maxInPlace(A.comm(), survey.longestRow, survey.longestColumn);
  for (Statistics::EmptyLines* empty : {&survey.emptyRows, &survey.emptyColumns}) {
    if (empty->count > 0) empty->first = firstOfAll(A.comm(), empty->first, std::less<>());
  }
  const Index dense = survey.lengths().dense;
  if (std::max(survey.longestRow, survey.longestColumn) > dense) {
    survey.denseRows = sizeOf(linesLongerThan(A.rows.lines, dense));
    survey.denseColumns = sizeOf(linesLongerThan(A.columns.lines, dense));
    sumInPlace(A.comm(), survey.denseRows, survey.denseColumns);
  }
  return survey;
}

}  // namespace Ifpack2RSAI
