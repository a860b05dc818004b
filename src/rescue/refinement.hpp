#pragma once

#include <cmath>
#include <optional>

#include "inverse/columns.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

/// The steps by which an M that failed is made denser. The budget is counted in integers and never
/// by the clock, so every run decides alike.
class Refinement {
 public:
  Refinement(const ColumnSettings& settings, std::int64_t n, double mostWork)
      : first_(settings),
        budget_(std::min(budgetFor(static_cast<double>(n)), costOfWork * mostWork)) {}

  /// The settings with which the columns go on, or none when that share of the budget is spent.
  /// Collective.
  template <class Scalar>
  std::optional<ColumnSettings> next(const Columns<Scalar>& columns, double shareOfBudget) {
    if (round_ == mostRounds) return std::nullopt;
    ++round_;
    ColumnSettings settings = first_;
    // The odd rounds are for just the columns that were left short.
    settings.tightening = std::ldexp(1.0, -round_ / 2);
    settings.lmax = first_.lmax * (round_ + 1);
    settings.c = first_.c << (round_ + 1) / 2;
    settings.rescueAfter = 0;
    settings.dropRule = DropRule::none;
    settings.rescueRowLength = ColumnSettings().rescueRowLength;
    settings.leastRescueResidual = 0;

    using Counts = Several<Sum<std::int64_t>, 3>;
    const ColumnSet<Scalar>& own = columns.own;
    auto counts = totalOf<Counts>(
        "refinement::cost", own.lines.count(), KOKKOS_LAMBDA(Index k, Counts & total) {
          const Index size = own.lines[k].length;
          const bool isOpen = own.states(k).isOpenAt(settings.goal());
          total.join({{{cost(size)}, {isOpen}, {isOpen ? size : 0}}});
        });
    counts.reduceOverRanks(columns.numberings.rows.comm(), Teuchos::REDUCE_SUM);
    const std::int64_t costNow = counts.each[0].value, open = counts.each[1].value,
                       openEntries = counts.each[2].value;
    if (round_ == 1) firstCost_ = costNow;
    if (open == 0) return next(columns, shareOfBudget);

    const double left =
        std::max(0.0, shareOfBudget * budget_ - static_cast<double>(costNow - firstCost_));
    const double share = left / static_cast<double>(open);
    const double enough = std::cbrt(share + overhead * overhead * overhead) - overhead;
    if (enough * static_cast<double>(open) < 1.25 * static_cast<double>(openEntries)) {
      return std::nullopt;
    }
    settings.enoughEntries = static_cast<int>(enough);
    return settings;
  }

 private:
  static constexpr int mostRounds = 9;
  static constexpr std::int64_t overhead = 100;
  /// The cost() that takes as long as a multiply-add of a sparse product.
  static constexpr double costOfWork = 50;

  // In units of cost(), of which one core does some 5e10 in a second. A small matrix gets more,
  // since there it buys a good part of the whole inverse.
  static double budgetFor(double n) { return std::clamp(2e16 / n, 5e11, 2e12) + 2e6 * n; }

  // The cube is the factorisation, and the shift stands for all that is of lower order.
  KOKKOS_FUNCTION static std::int64_t cost(std::int64_t size) {
    return (size + overhead) * (size + overhead) * (size + overhead) -
           overhead * overhead * overhead;
  }

  ColumnSettings first_;
  double budget_;
  std::int64_t firstCost_ = 0;
  int round_ = 0;
};

/// The same columns, of which those above the goal are unfinished again.
template <class Scalar>
ColumnSet<Scalar> reopened(const ColumnSet<Scalar>& columns, double goal) {
  return {columns.lines, tabulated<ColumnState>(
                             "reopen", columns.lines.count(), KOKKOS_LAMBDA(Index k) {
                               ColumnState state = columns.states(k);
                               state.isFinished = !state.isOpenAt(goal);
                               return state;
                             })};
}

}  // namespace Ifpack2RSAI
