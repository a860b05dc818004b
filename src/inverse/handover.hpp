#pragma once

#include <map>
#include <optional>

#include "column/host_columns.hpp"
#include "inverse/line_fetcher.hpp"

namespace Ifpack2RSAI {

/// Where a few ranks own the costly columns, the others build some for them. A column is the same
/// bits wherever it is built. All members are collective.
template <class Scalar>
class Handover {
 public:
  /// The columns on dense lines are costly, and too few to show in a sample, so all ranks share
  /// them. Of the others it builds a sample, and hands over the rest where that was far too costly.
  /// Returns nothing if no rank hands over any.
  static std::optional<Handover> ifItPays(HostColumns<Scalar>& builder,
                                          LineFetcher<Scalar>& fetcher,
                                          const ColumnSettings& settings, double& seconds) {
    const Comm& comm = fetcher.numberings().rows.comm();
    if (comm.getSize() <= leastExcess) return std::nullopt;
    Phase phase("Ifpack2RSAI: build columns", seconds);
    const LocalMatrix<Scalar>& A = fetcher.localOnHost();
    const std::vector<Index> dense = builder.withdraw([&](Index k) {
      return std::max(A.rows[k].length, A.columns[A.columnOfRow(k)].length) > A.denseLength;
    });
    const std::vector<Index> rest =
        builder.withdraw([](Index k) { return pseudoRandom(k / run) * columnsPerSample >= 1; });
    const double before = workOf(builder);
    const Status status(comm, [&] { builder.advance(A); });
    const double own = workOf(builder) - before;
    phase.end();

    const bool isWorthSending =
        own * columnsPerSample > leastColumnWork * static_cast<double>(rest.size());
    double total = own, largest = isWorthSending ? own : 0;
    auto mostDense = static_cast<double>(dense.size());
    maxInPlace(comm, status, largest, mostDense);
    sumInPlace(comm, total);
    const double mean = total / comm.getSize();
    if (largest <= leastExcess * mean && mostDense == 0) {
      builder.submit(rest);
      return std::nullopt;
    }
    const bool isBusy = isWorthSending && own > leastExcess * mean;
    Deal deal;
    dealOut(dense, 1, comm.getSize(), comm, deal);
    dealOut(rest, run, isBusy ? std::min(comm.getSize(), static_cast<int>(4 * own / mean)) : 1,
            comm, deal);
    builder.submit(deal[comm.getRank()]);
    deal.erase(comm.getRank());
    std::vector<int> helpers;
    std::vector<Index> away;
    for (const auto& [helper, columns] : deal) {
      helpers.insert(helpers.end(), columns.size(), helper);
      away.insert(away.end(), columns.begin(), columns.end());
    }
    return Handover(builder, fetcher, settings, Distributor(comm, helpers), std::move(away));
  }

  /// Of the columns of other ranks.
  HostColumns<Scalar>& guests() const { return *guests_; }

  /// Points the records of the columns that were built elsewhere to their results, which live as
  /// long as this does. Returns the work that this rank did for others, less what they did for it.
  double bringHome(const HostColumns<Scalar>& own, LineFetcher<Scalar>& fetcher) {
    Numberings known = fetcher.numberings();
    const Array<ColumnRecord<Scalar>>& built = guests_->records();
    const auto states =
        toHelpers_.reverse(std::vector<ColumnState>(built.data(), built.data() + built.size()));
    const auto lines = toHelpers_.reverse(
        packed<Scalar>(sizeOf(built), known.columns, [&](Index g) { return built(g).line(); }));
    came_ = unpacked(states, lines, known.columns);
    fetcher.renumber(std::move(known));
    const double before = workOf(own);
    const auto records = recordsOf<Place::host>(came_, static_cast<Index>(away_.size()));
    for (Offset a = 0; a < away_.size(); ++a) own.records()(away_[a]) = records(a);
    return workOf(*guests_) - workBefore_ - (workOf(own) - before);
  }

 private:
  static constexpr int columnsPerSample = 16;
  /// Neighbours read the same lines, so they go together.
  static constexpr Index run = 4;
  /// A rank hands over at this many times the mean work.
  static constexpr int leastExcess = 2;
  /// A cheaper column is built sooner than the lines for it are fetched.
  static constexpr double leastColumnWork = 2000;

  using Deal = std::map<int, std::vector<Index>>;  ///< Columns, by the rank that builds them.

  // In turns, to that many ranks at even distances. This one is the last of them.
  static void dealOut(const std::vector<Index>& columns, Index together, int sharers,
                      const Comm& comm, Deal& deal) {
    for (Offset c = 0; c < columns.size(); ++c) {
      const Offset step = (c / together % sharers + 1) * comm.getSize() / sharers;
      deal[static_cast<int>((comm.getRank() + step) % comm.getSize())].push_back(columns[c]);
    }
  }

  Handover(const HostColumns<Scalar>& builder, LineFetcher<Scalar>& fetcher,
           const ColumnSettings& settings, Distributor toHelpers, std::vector<Index> away)
      : toHelpers_(std::move(toHelpers)), away_(std::move(away)) {
    Numberings known = fetcher.numberings();
    const Array<ColumnRecord<Scalar>>& own = builder.records();
    std::vector<Address> names;
    std::vector<ColumnState> states;
    for (const Index k : away_) {
      names.push_back(known.rows.addressOf(k));
      states.push_back(own(k));
    }
    std::vector<Index> rows;
    for (const Address& name : toHelpers_.forward(names)) rows.push_back(known.rows.enter(name));
    const LocalMatrix<Scalar>& A = fetcher.localOnHost();
    const auto patterns = toHelpers_.forward(
        packed<Scalar>(static_cast<Index>(away_.size()), known.columns,
                       [&](Index a) { return own(away_[a]).initialPattern(A, away_[a]); }));
    const ColumnSet<Scalar> begun = unpacked(toHelpers_.forward(states), patterns, known.columns);
    fetcher.renumber(std::move(known));
    guests_ = std::make_unique<HostColumns<Scalar>>(settings, begun, begun.lines.count(), rows);
    workBefore_ = workOf(*guests_);
  }

  static double workOf(const HostColumns<Scalar>& builder) {
    double work = 0;
    for (Offset c = 0; c < builder.records().size(); ++c)
      work += std::floor(builder.records()(c).effort.multiplyAdds + 0.5);
    return work;
  }

  // On the host.
  static ColumnSet<Scalar> unpacked(const std::vector<ColumnState>& states,
                                    const Lists<PackedEntry<Scalar>>& lists, Numbering& columns) {
    GrowingLines<Scalar> lines;
    for (const auto& [at, value] : lists.items) lines.add(columns.enter(at), value);
    for (const std::size_t length : lists.lengths)
      lines.start.push_back(lines.start.back() + length);
    return {lines.template on<Place::host>(), toArray<Place::host>(states)};
  }

  Distributor toHelpers_;
  std::vector<Index> away_;  ///< The own columns that others build, in the order of their ranks.
  std::unique_ptr<HostColumns<Scalar>> guests_;
  ColumnSet<Scalar> came_;
  double workBefore_ = 0;
};

}  // namespace Ifpack2RSAI
