#pragma once

#include <stdexcept>

#include "build/line_fetcher.hpp"
#include "column/column_builder.hpp"
#include "inverse/build_inverse.hpp"
#include "inverse/summaries.hpp"
#include "rescue/column_use.hpp"
#include "rescue/refinement.hpp"
#include "rescue/trial_solve.hpp"
#include "sparse/phase.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// The steps from A to M. A left inverse is built as the right inverse of A^T, and transposed.
template <class Scalar>
class InverseBuild {
 public:
  InverseBuild(DistributedMatrix<Scalar> A, const Settings& settings, Statistics& statistics)
      : A_(std::move(A)),
        comm_(A_.comm()),
        settings_(settings),
        statistics_(statistics),
        lengths_(survey()) {
    if (isLeft()) std::swap(A_.rows, A_.columns);
    if (settings_.rescues()) settings_.column.rescueAfter = Settings::loopsBeforeRescue;
  }

  Inverse<Scalar> run(const Inverse<Scalar>* previous) {
    const bool followsGuarded = previous != nullptr && previous->split.rank == 0;
    if (settings_.denseLines == DenseLines::automatic && followsGuarded) {
      settings_.denseLines = DenseLines::guard;
    }
    prepareMatrix();
    startColumns(initialPatterns(previous));
    finishColumns();
    if (!settings_.rescues()) return assemble();

    Refinement<Scalar> refinement(comm_, settings_.column, builder_->columns(), statistics_.n);
    statistics_.rescuedColumns = refinement.rescued();
    const bool passes =
        refinement.isInDoubt(statistics_.nnzA) ? passesTrial() : !leavesAColumnOut();
    if (passes) return assemble();
    if (unsplit_) return runAgainWithGuards(previous);
    do {
      const std::optional<ColumnSettings> next = refinement.next();
      statistics_.failedTrial = !next;
      if (!next) break;
      builder_->reopen(*next);
      finishColumns();
      ++statistics_.refinements;
    } while (!passesTrial());
    return assemble();
  }

 private:
  static constexpr int refinementsForUnusedColumns = 2;

  struct FinishedColumns {
    const Array<ColumnRecord<Scalar>>& records;
    Index count() const { return sizeOf(records); }
    Line<Scalar> operator[](Index k) const { return records(k).line(); }
  };

  bool isLeft() const { return settings_.side == Side::left; }

  LineLengths survey() {
    const Phase phase("Ifpack2RSAI: read A", statistics_.seconds.read);
    statistics_.n = sumOverRanks(comm_, A_.rows.lines.count());
    statistics_.nnzA = sumOverRanks(comm_, static_cast<long long>(A_.rows.lines.entries()));
    statistics_.emptyRows = findEmptyLines(A_.rows);
    statistics_.emptyColumns = findEmptyLines(A_.columns);
    const LineLengths lengths(statistics_.n, statistics_.nnzA);
    statistics_.denseRows = sumOverRanks(comm_, countLonger(A_.rows.lines, lengths.dense));
    statistics_.denseColumns = sumOverRanks(comm_, countLonger(A_.columns.lines, lengths.dense));
    return lengths;
  }

  bool guardsLines() const {
    return settings_.denseLines != DenseLines::keep &&
           statistics_.denseRows + statistics_.denseColumns > 0;
  }

  Halo findScales() {
    const Equilibration<Scalar> equilibration(A_);
    const bool isOn = settings_.scaling == Scaling::equilibrate;
    scales_ = isOn ? equilibration.fromScratch() : equilibration.unit();
    statistics_.scalingSweeps += scales_.sweeps;
    return equilibration.columnHalo();
  }

  void prepareMatrix() {
    const Phase phase("Ifpack2RSAI: scale A", statistics_.seconds.scale);
    Halo columnHalo = findScales();
    if (guardsLines() && settings_.denseLines != DenseLines::guard) {
      const bool splitsAll = settings_.denseLines == DenseLines::split;
      if (!splitsAll) unsplit_ = A_;
      split_ = DenseSplit<Scalar>(A_, scales_)
                   .splitOff(splitsAll ? lengths_.dense : lengths_.full, lengths_.mean);
      if (split_.rank == 0) unsplit_.reset();
      if (split_.rank > 0) columnHalo = findScales();
    }
    statistics_.splitLines = split_.rank;
    norms_ = normalizeColumns(A_, scales_, columnHalo);
    together(comm_, [&] {
      normalizeRows(A_, scales_, norms_);
      wholeRows_ = A_.rows.lines;
      if (guardsLines()) {
        A_.rows.lines = guarded(A_.rows.lines, lengths_, Remainder::forgotten);
        A_.columns.lines = guarded(A_.columns.lines, lengths_, Remainder::kept);
      }
    });
  }

  // For each own row k, the columns that J starts with.
  Lines<Scalar> initialPatterns(const Inverse<Scalar>* previous) {
    const Phase phase("Ifpack2RSAI: read A", statistics_.seconds.read);
    switch (settings_.initialPattern) {
      case InitialPattern::transpose:
        return A_.rows.lines;
      case InitialPattern::matrix:
        return patternOfColumns();
      case InitialPattern::previous:
        if (previous != nullptr) return patternOf(*previous);
        break;
      case InitialPattern::identity:
        break;
    }
    return {};
  }

  Lines<Scalar> patternOf(const Inverse<Scalar>& M) {
    if (!isLeft()) return transposed(M.rows, A_.columns.numbering, M.columns, EntryOrder::global);
    Numbering rows = A_.rows.numbering.fresh();
    const Lines<Scalar> columnsOfM = transposed(M.rows, rows, M.columns, EntryOrder::local);
    return transposed(columnsOfM, A_.columns.numbering, rows, EntryOrder::global);
  }

  // Column k of A, with each row index read as a column index.
  Lines<Scalar> patternOfColumns() {
    LineFetcher<Scalar> fetcher(A_, norms_, true);
    fetcher.wantInitialColumns({});
    fetcher.fetchWanted();
    const LocalMatrix<Scalar>& local = fetcher.local();
    const auto column = [&](Index k) {
      Line<Scalar> a = local.columns[local.columnOfRow(k)];
      if (a.length > 0 && isRemainderRow(a.index[a.length - 1])) --a.length;
      return a;
    };
    const Index count = local.rows.ownCount;
    auto patterns =
        allocateLines<Scalar>("initial", count, [&](Index k) { return column(k).length; });
    forEach("initialPatterns", count, [&](Index k) {
      const Line<Scalar> a = column(k);
      for (Index t = 0; t < a.length; ++t) {
        patterns.index(patterns.start(k) + t) = local.columnOfRow(a.index[t]);
      }
    });
    return patterns;
  }

  void startColumns(const Lines<Scalar>& patterns) {
    const ColumnSettings& settings = settings_.column;
    const bool growsByRows = settings.growth != GrowthRule::psai;
    together(comm_, [&] {
      const Phase phase("Ifpack2RSAI: build columns", statistics_.seconds.columns);
      fetcher_ = std::make_unique<LineFetcher<Scalar>>(A_, norms_, !growsByRows);
      fetcher_->local().meanLength = lengths_.mean;
      if (guardsLines()) fetcher_->local().denseLength = lengths_.dense;
      fetcher_->wantInitialColumns(patterns);
      if (settings.lmax > 0) fetcher_->wantNeighbours(growsByRows);
      builder_ = ColumnBuilder<Scalar>::create(fetcher_->local(), settings, patterns);
    });
    const auto ghosts = A_.rows.numbering.ghosts().size() + A_.columns.numbering.ghosts().size();
    importIf(ghosts > 0);
  }

  void finishColumns() {
    Index waiting = 0;
    do {
      double building = 0;
      const Phase phase("Ifpack2RSAI: import rounds", statistics_.seconds.import);
      together(comm_, [&] {
        const Phase inner("Ifpack2RSAI: build columns", building);
        waiting = builder_->advance(fetcher_->local());
      });
      statistics_.seconds.columns += building;
      statistics_.seconds.import -= building;
    } while (importIf(waiting > 0));
  }

  // Runs an import round if any rank lacks lines, and returns whether one did.
  bool importIf(bool lacksLines) {
    const Phase phase("Ifpack2RSAI: import rounds", statistics_.seconds.import);
    if (maxOverRanks(comm_, lacksLines ? 1LL : 0LL) == 0) return false;
    fetcher_->fetchWanted();
    ++statistics_.importRounds;
    return true;
  }

  // Joining lines back magnifies the errors of M, so `auto` splits only where the rest is easy.
  Inverse<Scalar> runAgainWithGuards(const Inverse<Scalar>* previous) {
    builder_.reset();
    fetcher_.reset();
    A_ = *std::exchange(unsplit_, std::nullopt);
    settings_.denseLines = DenseLines::guard;
    split_ = {};
    return run(previous);
  }

  // The columns of A were divided by their norms, so the rows of M are multiplied by them.
  Lines<Scalar> rowsOfM(Numbering& columns) {
    Lines<Scalar> M =
        transposed<Scalar>(FinishedColumns{builder_->columns()}, columns, A_.columns.numbering,
                           EntryOrder::global, [](Index) { return 1.0; });
    scaleLines(M, norms_.column);
    return M;
  }

  bool leavesAColumnOut() {
    const Phase phase("Ifpack2RSAI: trial solves", statistics_.seconds.trial);
    if (usesItsDiagonal(comm_, builder_->columns(), fetcher_->local())) return false;
    Numbering columns = A_.rows.numbering.fresh();
    return !usesEveryColumn(comm_, rowsOfM(columns), A_.columns.lines);
  }

  bool passesTrial() {
    const Phase phase("Ifpack2RSAI: trial solves", statistics_.seconds.trial);
    Numbering columns = A_.rows.numbering.fresh();
    const Lines<Scalar> M = rowsOfM(columns);
    // The solve can miss an unused column, where b = A x shows next to nothing of it. A singular A
    // may have no use for one, so this does not spend the whole budget.
    if (statistics_.refinements < refinementsForUnusedColumns &&
        !usesEveryColumn(comm_, M, A_.columns.lines)) {
      return false;
    }
    const TrialResult result =
        TrialSolve<Scalar>({wholeRows_, A_.columns.numbering}, {M, columns}, statistics_.n)
            .run(scales_.row, norms_.factor);
    statistics_.trialIterations += result.iterations;
    return result.passed;
  }

  // M is diag(column scales) (the inverse of the scaled matrix) diag(row scales).
  Inverse<Scalar> assemble() {
    const Phase phase("Ifpack2RSAI: assemble M", statistics_.seconds.assemble);
    statistics_.bytesFetched = perRank(comm_, static_cast<long long>(fetcher_->bytesFetched()));
    statistics_.bytesHeld = perRank(comm_, static_cast<long long>(fetcher_->bytesHeld()));
    fetcher_.reset();
    unsplit_.reset();
    A_.rows.lines = A_.columns.lines = wholeRows_ = {};
    summarizeColumns(builder_->columns(), A_.rows.numbering, statistics_);
    Inverse<Scalar> M{{}, A_.rows.numbering.fresh(), std::move(split_)};
    M.rows =
        transposed<Scalar>(FinishedColumns{builder_->columns()}, M.columns, A_.columns.numbering,
                           EntryOrder::local, [&](Index k) { return scales_.row(k); });
    builder_.reset();
    together(comm_, [&] { applyColumnScales(M.rows); });
    if (isLeft()) {
      Numbering columns = A_.columns.numbering.fresh();
      M.rows = transposed(M.rows, columns, M.columns, EntryOrder::local);
      M.columns = std::move(columns);
      std::swap(M.split.U, M.split.V);
    }
    return M;
  }

  void applyColumnScales(const Lines<Scalar>& rows) const {
    const Index overflowed = scaleLines(rows, scales_.column);
    if (overflowed == noIndex) return;
    throw std::runtime_error(
        std::string("Ifpack2RSAI: the inverse of A is too large for its scalar type at global ") +
        (isLeft() ? "column " : "row ") +
        std::to_string(A_.columns.numbering.globalOf(overflowed)) + ". Scale the system up.");
  }

  DistributedMatrix<Scalar> A_;
  const Comm& comm_;
  Settings settings_;
  Statistics& statistics_;
  LineLengths lengths_;
  Scales scales_;
  Norms norms_;
  LowRankPart<Scalar> split_;
  std::optional<DistributedMatrix<Scalar>> unsplit_;  ///< While `auto` may still take a split back.
  Lines<Scalar> wholeRows_;  ///< The own rows, before dense ones were guarded.
  std::unique_ptr<LineFetcher<Scalar>> fetcher_;
  std::unique_ptr<ColumnBuilder<Scalar>> builder_;
};

template <class Scalar>
Inverse<Scalar> buildInverse(DistributedMatrix<Scalar> A, const Settings& settings,
                             const Inverse<Scalar>* previous, Statistics& statistics) {
  return InverseBuild<Scalar>(std::move(A), settings, statistics).run(previous);
}

}  // namespace Ifpack2RSAI
