#pragma once

#include "column/device_columns.hpp"
#include "column/device_kernel.hpp"
#include "column/factor_loop.hpp"
#include "column/growth_rules.hpp"

namespace Ifpack2RSAI {

/// The first takes under 10 kB for a thread. The work of a column grows as |J|^3, so beyond the
/// last, one thread of a GPU would keep all others waiting.
inline constexpr Capacity deviceTiers[] = {{16, 128, 64, 256, 2, false},
                                           {32, 512, 256, 1024, 2},
                                           {64, 1024, 1024, 4096, 2},
                                           {128, 4096, 4096, 32768, 2}};
inline constexpr signed char leftTheDevice = -1;

/// Runs the due columns once, and moves on those that do not fit.
template <class Loop, class Scalar>
void runOnDevice(const ColumnTask<Scalar>& task, const Capacity& capacity, const Array<Index>& due,
                 const Array<ColumnRecord<Scalar>>& records, const Array<signed char>& tier) {
  // About as many threads as a large GPU keeps running at once, if their workspaces fit.
  constexpr Offset mostThreads = simulatesGpu ? 64 : 1 << 16, mostBytes = Offset{1} << 29;
  const Offset bytes = workspaceBytes<Loop>(capacity);
  const auto threads = static_cast<Index>(std::min({due.size(), mostThreads, mostBytes / bytes}));
  const auto blocks = allocate<char>("workspaces", threads * bytes);
  forEach(
      "buildColumns", threads, KOKKOS_LAMBDA(Index thread) {
        Workspace room{capacity, blocks.data() + thread * bytes};
        Loop loop(room);
        for (Offset d = thread; d < due.size(); d += threads) {
          const Index k = due(d);
          const Shortage shortage = loop.advance(task, k, records(k));
          if (shortage == noShortage || shortage == shortOfAccuracy) {
            tier(k) = leftTheDevice;
          } else if (shortage != shortOfLines && shortage != shortOfStorage) {
            ++tier(k);
          }
        }
      });
}

template <class Scalar>
DeviceColumns<Scalar>::DeviceColumns(const ColumnSettings& settings, const ColumnSet<Scalar>& start,
                                     Index count)
    : settings_(settings),
      start_(start),
      records_(recordsOf<Place::device>(start, count)),
      tier_(filled<signed char>("tiers", count, 0)),
      finished_((start.lines.entries() + Offset{16} * count) * (sizeof(Scalar) + sizeof(Index))) {}

template <class Scalar>
void DeviceColumns<Scalar>::advance(const LocalMatrix<Scalar>& A) {
  const Array<signed char> tier = tier_;
  for (int t = 0; t < static_cast<int>(std::size(deviceTiers)); ++t) {
    Capacity capacity = deviceTiers[t];
    capacity.dominant = settings_.c;
    do {
      const Array<Index> due = indicesWhere(
          "findDue", sizeOf(tier), KOKKOS_LAMBDA(Index k) { return tier(k) == t; });
      if (due.size() == 0) break;
      const ColumnTask<Scalar> task{A, settings_, finished_.withRoom(), {}};
      if (settings_.growth == GrowthRule::factor) {
        runOnDevice<FactorLoop<Scalar>>(task, capacity, due, records_, tier);
      } else {
        runOnDevice<ColumnLoop<Scalar, RsaiRule<Scalar>, DeviceKernel<Scalar>>>(task, capacity, due,
                                                                                records_, tier);
      }
    } while (finished_.isUsedUp());
  }
}

template <class Scalar>
ColumnSet<Scalar> DeviceColumns<Scalar>::columns() const {
  return columnsOf<Place::device>(records_);
}

}  // namespace Ifpack2RSAI
