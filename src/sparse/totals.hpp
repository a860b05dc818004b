#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

namespace Ifpack2RSAI {

/// The one shape that all reductions have. So a rank that has failed can take part in the next
/// one without knowing what it is for.
struct TotalsRecord {
  static constexpr int nobody = std::numeric_limits<int>::max();

  std::array<std::int64_t, 48> counts{};
  std::array<double, 16> maxima{};
  std::array<double, 16> sums{};
  int failedRank = nobody;  ///< The lowest.

  void merge(const TotalsRecord& other) {
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += other.counts[i];
    for (std::size_t i = 0; i < maxima.size(); ++i)
      maxima[i] = std::max(maxima[i], other.maxima[i]);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += other.sums[i];
    failedRank = std::min(failedRank, other.failedRank);
  }
};

inline TotalsRecord merged(const std::vector<TotalsRecord>& records) {
  TotalsRecord all = records.front();
  for (std::size_t r = 1; r < records.size(); ++r) all.merge(records[r]);
  return all;
}

/// Variables that one reduction replaces by their sums, or maxima, over the ranks.
class Totals {
 public:
  Totals& sum(std::int64_t& count) { return add(counts_, count); }
  /// Its rounding depends on the ranks, so nothing that shapes RSAI's M may rest on it.
  Totals& sum(double& value) { return add(sums_, value); }
  Totals& max(double& value) { return add(maxima_, value); }

  TotalsRecord record() const {
    TotalsRecord record;
    each(record, [](auto& slot, const auto& variable) { slot = variable; });
    return record;
  }
  void assign(const TotalsRecord& record) const {
    each(record, [](const auto& slot, auto& variable) { variable = slot; });
  }

 private:
  template <class Slots>
  struct Variables {
    std::array<typename Slots::value_type*, std::tuple_size_v<Slots>> at{};
    std::size_t size = 0;
  };

  template <class List, class T>
  Totals& add(List& list, T& variable) {
    list.at.at(list.size++) = &variable;
    return *this;
  }

  template <class Record, class Step>
  void each(Record& record, const Step& step) const {
    for (std::size_t i = 0; i < counts_.size; ++i) step(record.counts[i], *counts_.at[i]);
    for (std::size_t i = 0; i < maxima_.size; ++i) step(record.maxima[i], *maxima_.at[i]);
    for (std::size_t i = 0; i < sums_.size; ++i) step(record.sums[i], *sums_.at[i]);
  }

  Variables<decltype(TotalsRecord::counts)> counts_;
  Variables<decltype(TotalsRecord::maxima)> maxima_;
  Variables<decltype(TotalsRecord::sums)> sums_;
};

/// Finds out, in a reduction, whether all ranks have the same value.
class Unanimity {
 public:
  explicit Unanimity(double value) : highest_(value), minusLowest_(-value) {}

  Totals in(Totals totals) { return totals.max(highest_).max(minusLowest_); }
  bool holds() const { return highest_ == -minusLowest_; }

 private:
  double highest_;
  double minusLowest_;
};

}  // namespace Ifpack2RSAI
