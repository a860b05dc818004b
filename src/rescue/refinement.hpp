#pragma once

#include <cmath>
#include <optional>

#include "build/columns.hpp"

namespace Ifpack2RSAI {

/// The steps by which an M that failed is made denser. The budget is counted in integers and never
/// by the clock, so every run decides alike.
class Refinement {
 public:
  Refinement(const ColumnSettings& settings, std::int64_t n)
      : first_(settings), budget_(baseBudget + budgetOfColumn * static_cast<double>(n)) {}

  /// The settings with which the columns go on, or none when the budget is spent. Collective.
  template <class Scalar>
  std::optional<ColumnSettings> next(const Columns<Scalar>& columns) {
    if (round_ == mostRounds) return std::nullopt;
    ++round_;
    ColumnSettings settings = first_;
    // The odd rounds are for just the columns that were left short.
    settings.tightening = std::ldexp(1.0, -round_ / 2);
    settings.lmax = first_.lmax * (round_ + 1);
    settings.c = first_.c << (round_ + 1) / 2;
    settings.rescueAfter = 0;
    settings.dropRule = DropRule::none;

    std::int64_t costNow = 0, open = 0, openEntries = 0;
    for (Index k = 0; k < columns.own.count(); ++k) {
      const ColumnRecord<Scalar>& column = columns.own.records(k);
      costNow += cost(column.size);
      if (!column.isOpenAt(settings.goal())) continue;
      ++open;
      openEntries += column.size;
    }
    columns.numberings.rows.team().reduce(Totals().sum(costNow).sum(open).sum(openEntries));
    if (round_ == 1) firstCost_ = costNow;
    if (open == 0) return next(columns);

    const double left = std::max(0.0, budget_ - static_cast<double>(costNow - firstCost_));
    const double share = left / static_cast<double>(open);
    const double enough = std::cbrt(share + overhead * overhead * overhead) - overhead;
    if (enough * static_cast<double>(open) < 1.25 * static_cast<double>(openEntries)) {
      return std::nullopt;
    }
    settings.enoughEntries = static_cast<int>(enough);
    return settings;
  }

 private:
  static constexpr int mostRounds = 7;
  /// In units of cost(): some ten seconds of one core, and some 40 microseconds for each column.
  static constexpr double baseBudget = 5e11;
  static constexpr double budgetOfColumn = 2e6;
  static constexpr std::int64_t overhead = 100;

  // The cube is the factorisation, and the shift stands for all that is of lower order.
  static std::int64_t cost(std::int64_t size) {
    return (size + overhead) * (size + overhead) * (size + overhead) -
           overhead * overhead * overhead;
  }

  ColumnSettings first_;
  double budget_;
  std::int64_t firstCost_ = 0;
  int round_ = 0;
};

}  // namespace Ifpack2RSAI
