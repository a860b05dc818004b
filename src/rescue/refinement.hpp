#pragma once

#include <cmath>
#include <optional>

#include "column/column_record.hpp"
#include "column/settings.hpp"
#include "sparse/collective.hpp"

namespace Ifpack2RSAI {

/// Decides whether M needs a trial, and how to go on when it fails one. All is judged by integer
/// sums and never by the clock, so every run decides alike. All ranks make and use it together.
template <class Scalar>
class Refinement {
 public:
  using Columns = Array<ColumnRecord<Scalar>>;

  Refinement(const Comm& comm, const ColumnSettings& settings, const Columns& columns, long long n)
      : comm_(comm),
        first_(settings),
        columns_(columns),
        n_(n),
        budget_(baseBudget + budgetOfColumn * static_cast<double>(n)),
        rescued_(sum([&](const auto& column) { return column.loops > first_.rescueAfter; })) {}

  /// The columns that took so many loops that they were rescued, before any refinement.
  long long rescued() const { return rescued_; }

  /// Slow columns are the mark of a nearly singular or strongly indefinite A. There, small
  /// residuals can still leave AM with eigenvalues near zero. Where a whole trial takes only
  /// seconds, a weaker sign is enough.
  bool isInDoubt(long long nnzA) const {
    const long long missed = sum([](const auto& column) { return column.missed; });
    const long long loops = sum([](const auto& column) { return column.loops; });
    return 2000 * missed > n_ || 20 * rescued_ > n_ || (nnzA <= 2000000 && 3 * loops > 4 * n_);
  }

  /// The settings with which the columns go on, or none when the budget is spent.
  std::optional<ColumnSettings> next() {
    if (round_ == mostRounds) return std::nullopt;
    const auto totalCost = [&] {
      return sum([](const auto& column) { return cost(column.size); });
    };
    const auto costNow = static_cast<double>(totalCost());
    if (round_ == 0) firstCost_ = costNow;
    ++round_;

    ColumnSettings settings = first_;
    // The odd rounds are for just the columns that were left short.
    settings.tightening = std::ldexp(1.0, -round_ / 2);
    settings.lmax = first_.lmax * (round_ + 1);
    settings.c = first_.c << (round_ + 1) / 2;
    settings.rescueAfter = 0;
    settings.dropRule = DropRule::none;

    const auto isOpen = [&](const auto& column) { return column.isOpenAt(settings.goal()); };
    const auto open = static_cast<double>(sum(isOpen));
    const auto entries = sum([&](const auto& column) { return isOpen(column) ? column.size : 0; });
    if (open == 0) return next();
    const double share = std::max(0.0, budget_ - (costNow - firstCost_)) / open;
    const double enough = std::cbrt(share + overhead * overhead * overhead) - overhead;
    if (enough * open < 1.25 * static_cast<double>(entries)) return std::nullopt;
    settings.enoughEntries = static_cast<int>(enough);
    return settings;
  }

 private:
  static constexpr int mostRounds = 7;
  /// In units of cost(): some ten seconds of one core, and some 40 microseconds for each column.
  static constexpr double baseBudget = 5e11;
  static constexpr double budgetOfColumn = 2e6;
  static constexpr long long overhead = 100;

  // The cube is the factorisation, and the shift stands for all that is of lower order.
  static long long cost(long long size) {
    return (size + overhead) * (size + overhead) * (size + overhead) -
           overhead * overhead * overhead;
  }

  template <class Term>
  long long sum(const Term& term) const {
    long long own = 0;
    for (Index k = 0; k < sizeOf(columns_); ++k) own += term(columns_(k));
    return sumOverRanks(comm_, own);
  }

  const Comm& comm_;
  ColumnSettings first_;
  Columns columns_;
  long long n_;
  double budget_;
  long long rescued_;
  double firstCost_ = 0;
  int round_ = 0;
};

}  // namespace Ifpack2RSAI
