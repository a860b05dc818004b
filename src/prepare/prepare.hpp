#pragma once

#include "prepare/dense_split.hpp"
#include "prepare/filter.hpp"
#include "prepare/settings.hpp"
#include "prepare/survey.hpp"
#include "sparse/costs.hpp"
#include "sparse/phase.hpp"

namespace Ifpack2RSAI {

/// How the matrix that the columns see comes from the caller's: all that is needed to go back.
template <class Scalar>
struct Frame {
  Survey survey;
  Side side = Side::right;
  Scales scales;
  LowRankPart<Scalar> split;
};

template <class Scalar>
struct Prepared {
  /// What the columns see: scaled, without the lines that are split off, filtered, its dense lines
  /// guarded, and its columns of unit norm. For a left inverse it is the transpose.
  DistributedMatrix<Scalar> A;
  Norms norms;
  bool isGuarded = false;
  bool isFiltered = false;
  /// Its rows before the filter and the guards, and the norms that go with them.
  Lines<Scalar> wholeRows;
  Array<double> wholeNorms;
  Frame<Scalar> frame;
  Costs costs;
};

/// Frees the matrix.
template <class Scalar>
Frame<Scalar> frameOf(Prepared<Scalar>&& prepared) {
  // Moving a Kokkos::View does not always let go of it.
  prepared.A.rows.lines = prepared.A.columns.lines = prepared.wholeRows = {};
  prepared.norms = {};
  prepared.wholeNorms = {};
  return std::move(prepared.frame);
}

/// Collective. It scales A in place, since a copy would raise the peak of memory by a third.
/// `lastScales` may be null.
template <class Scalar>
Prepared<Scalar> prepare(DistributedMatrix<Scalar> A, const Settings& settings,
                         const Scales* lastScales) {
  Costs costs;
  Phase phase("Ifpack2RSAI: scale A", costs.seconds.scale);
  Frame<Scalar> frame{surveyOf(A), settings.side, {}, {}};
  if (settings.side == Side::left) std::swap(A.rows, A.columns);
  const LineLengths lengths = frame.survey.lengths();
  const bool guards = settings.denseLines != DenseLines::keep &&
                      frame.survey.denseRows + frame.survey.denseColumns > 0;

  Halos halos(A);
  frame.scales = scalesOf(A, halos, settings, lastScales);
  costs.scalingSweeps = frame.scales.sweeps;
  const Index longestKept = settings.denseLines == DenseLines::split ? lengths.dense : lengths.full;
  if (guards && settings.denseLines != DenseLines::guard &&
      std::max(frame.survey.longestRow, frame.survey.longestColumn) > longestKept) {
    Split<Scalar> split = DenseSplit<Scalar>(A, frame.scales).splitOff(longestKept, lengths.mean);
    A = std::move(split.regular);
    frame.split = std::move(split.lines);
    halos = Halos(A);
    frame.scales = scalesOf(A, halos, settings, lastScales);
    costs.scalingSweeps += frame.scales.sweeps;
  }

  Norms norms = normalizeColumns(A, frame.scales, halos.columns);
  const bool readsRows =
      settings.column.lmax > 0 || settings.initialPattern == InitialPattern::transpose;
  if (readsRows) normalizeRows(A, frame.scales, norms);
  const Lines<Scalar> wholeRows = A.rows.lines;
  const Array<double> wholeNorms = norms.column;

  const Survey& survey = frame.survey;
  const Index longest = settings.side == Side::left ? survey.longestRow : survey.longestColumn;
  const bool filters = settings.leastSeen() > 0 && longest > longestUnfiltered;
  if (filters) {
    const Filtered<Scalar> seen = withoutSmallEntries(A, norms, halos.columns, settings.leastSeen(),
                                                      settings.filterUnit() / 2, readsRows);
    A.rows.lines = seen.rows;
    A.columns.lines = seen.columns;
    norms.column = seen.norms;
  }
  if (guards) {
    if (readsRows) A.rows.lines = guarded(A.rows.lines, lengths, Remainder::forgotten);
    A.columns.lines = guarded(A.columns.lines, lengths, Remainder::kept);
  }
  phase.end();
  return {std::move(A), norms, guards, filters, wholeRows, wholeNorms, std::move(frame), costs};
}

}  // namespace Ifpack2RSAI
