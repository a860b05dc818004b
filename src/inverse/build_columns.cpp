#include "inverse/build_columns.hpp"

#include "column/device_columns_def.hpp"
#include "column/host_columns_def.hpp"
#include "core/scalar_types.hpp"
#include "inverse/handover.hpp"

namespace Ifpack2RSAI {

namespace {

constexpr const char* building = "Ifpack2RSAI: build columns";

/// One round, after the columns ended with that status. False if no rank wanted a line.
template <class Scalar>
bool importLines(LineFetcher<Scalar>& fetcher, const Status& status, Costs& costs) {
  const Phase phase("Ifpack2RSAI: import rounds", costs.seconds.import);
  const bool hasFetched = fetcher.fetchWanted(status);
  costs.importRounds += hasFetched ? 1 : 0;
  return hasFetched;
}

/// Takes turns between advance() and import rounds, until no column waits.
template <class Scalar>
void runRounds(LineFetcher<Scalar>& fetcher, Costs& costs, const std::function<void()>& advance) {
  const auto timed = [&] {
    const Phase phase(building, costs.seconds.columns);
    advance();
  };
  while (importLines(fetcher, Status(fetcher.numberings().rows.comm(), timed), costs)) {
  }
}

template <class Scalar>
ColumnSet<Scalar> builtOnDevice(LineFetcher<Scalar>& fetcher, const ColumnSet<Scalar>& start,
                                const ColumnSettings& settings, Costs& costs) {
  DeviceColumns<Scalar> engine(settings, start, fetcher.local().rows.ownCount);
  runRounds(fetcher, costs, [&] { engine.advance(fetcher.local()); });
  const Phase phase(building, costs.seconds.columns);
  return engine.columns();
}

template <class Scalar>
ColumnSet<Scalar> builtOnHost(LineFetcher<Scalar>& fetcher, const ColumnSet<Scalar>& start,
                              const ColumnSettings& settings, Costs& costs) {
  Phase beginning(building, costs.seconds.columns);
  HostColumns<Scalar> engine(settings, movedTo<Place::host>(start), fetcher.local().rows.ownCount);
  beginning.end();
  auto handover = Handover<Scalar>::ifItPays(engine, fetcher, settings, costs.seconds.columns);
  runRounds(fetcher, costs, [&] {
    engine.advance(fetcher.localOnHost());
    if (handover) handover->guests().advance(fetcher.localOnHost());
  });
  const Phase phase(building, costs.seconds.columns);
  if (handover) costs.work += handover->bringHome(engine, fetcher);
  return movedTo<Place::device>(engine.columns());
}

[[maybe_unused]] std::int64_t unfinishedOf(const Array<ColumnState>& states, Index count) {
  return count - sumOf(
                     "countFinished", sizeOf(states),
                     KOKKOS_LAMBDA(Index k) { return states(k).isFinished; });
}

}  // namespace

template <class Scalar>
Columns<Scalar> buildColumns(const Prepared<Scalar>& prepared, const Start<Scalar>& start,
                             const ColumnSettings& settings) {
  Costs costs;
  Phase beginning(building, costs.seconds.columns);
  const bool growsByRows =
      settings.growth == GrowthRule::rsai || settings.growth == GrowthRule::spai;
  LineFetcher<Scalar> fetcher(prepared, start.numberings, !growsByRows);
  wantInitialColumns(fetcher.local(), start.columns.lines);
  if (settings.lmax > 0) wantNeighbours(fetcher.local(), growsByRows);
  beginning.end();
  importLines(fetcher, {}, costs);

  ColumnSet<Scalar> own = start.columns;
  if constexpr (isGpu) {
    if (DeviceColumns<Scalar>::takes(settings)) own = builtOnDevice(fetcher, own, settings, costs);
    costs.hostColumns = unfinishedOf(own.states, fetcher.local().rows.ownCount);
  }
  const Comm& comm = prepared.A.comm();
  if (!isGpu || onAnyRank(comm, costs.hostColumns > 0))
    own = builtOnHost(fetcher, own, settings, costs);

  Phase end(building, costs.seconds.columns);
  costs.work += multiplyAddsOf(own.states) - multiplyAddsOf(start.columns.states);
  costs.bytesFetched = static_cast<std::int64_t>(fetcher.bytesFetched());
  const ColumnTally tally = tallyOf(own, fetcher.local(), settings, comm);
  end.end();
  return {own, fetcher.numberings(), tally, static_cast<std::int64_t>(fetcher.bytesHeld()), costs};
}

#define INSTANTIATE(Scalar)                                                            \
  template Columns<Scalar> buildColumns(const Prepared<Scalar>&, const Start<Scalar>&, \
                                        const ColumnSettings&);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
