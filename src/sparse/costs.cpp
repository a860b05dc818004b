#include "sparse/costs.hpp"

namespace Ifpack2RSAI {
namespace {

using Seconds = Statistics::Seconds;
constexpr std::array phases = {&Seconds::read,    &Seconds::scale,    &Seconds::import,
                               &Seconds::columns, &Seconds::assemble, &Seconds::trial,
                               &Seconds::coarsen};

}  // namespace

Costs& Costs::operator+=(const Costs& other) {
  for (const auto phase : phases) seconds.*phase += other.seconds.*phase;
  scalingSweeps += other.scalingSweeps;
  importRounds += other.importRounds;
  bytesFetched += other.bytesFetched;
  trialIterations += other.trialIterations;
  refinements += other.refinements;
  hostColumns += other.hostColumns;
  work += other.work;
  return *this;
}

Statistics withCosts(Statistics s, const Costs& costs, const Comm& comm) {
  s.seconds = costs.seconds;
  s.scalingSweeps = costs.scalingSweeps;
  s.importRounds = costs.importRounds;
  s.trialIterations = costs.trialIterations;
  s.refinements = costs.refinements;
  s.hostColumns = costs.hostColumns;
  s.bytesFetched.max = s.bytesFetched.total = costs.bytesFetched;
  s.work.max = s.work.total = static_cast<std::int64_t>(costs.work);
  s.bytesHeld.max = s.bytesHeld.total;
  std::vector<double*> seconds(phases.size());
  for (std::size_t p = 0; p < phases.size(); ++p) seconds[p] = &(s.seconds.*phases[p]);
  communicating(comm, [&] {
    reduceInPlace(comm, Teuchos::REDUCE_MAX, seconds);
    maxInPlace(comm, s.bytesFetched.max, s.bytesHeld.max, s.work.max);
    sumInPlace(comm, s.bytesFetched.total, s.bytesHeld.total, s.work.total, s.hostColumns);
  });
  if (s.work.total > 0) {
    s.imbalance =
        static_cast<double>(s.work.max) * comm.getSize() / static_cast<double>(s.work.total);
  }
  return s;
}

}  // namespace Ifpack2RSAI
