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
  productWork += other.productWork;
  trialWork += other.trialWork;
  factorWork += other.factorWork;
  return *this;
}

double workOnAllRanks(const Costs& costs, const Comm& comm) {
  const double own =
      workOfDenseMultiplyAdd * costs.work + costs.productWork + costs.trialWork + costs.factorWork;
  return static_cast<double>(sumOverRanks(comm, static_cast<std::int64_t>(own)));
}

Statistics withCosts(Statistics s, const Costs& costs, const Comm& comm) {
  s.seconds = costs.seconds;
  s.scalingSweeps = costs.scalingSweeps;
  s.importRounds = costs.importRounds;
  s.trialIterations = costs.trialIterations;
  s.refinements = costs.refinements;
  s.hostColumns = costs.hostColumns;
  s.bytesFetched.total = costs.bytesFetched;
  s.work.total = static_cast<std::int64_t>(costs.work);
  s.productWork.total = static_cast<std::int64_t>(costs.productWork);
  s.setUpWork.total = s.work.total + s.productWork.total;
  std::vector<std::int64_t*> maxima, totals = {&s.hostColumns};
  for (Statistics::PerRank* count :
       {&s.bytesFetched, &s.bytesHeld, &s.work, &s.productWork, &s.setUpWork, &s.cycle.work,
        &s.cycle.messages, &s.cycle.values}) {
    count->max = count->total;
    maxima.push_back(&count->max);
    totals.push_back(&count->total);
  }
  std::vector<double*> seconds(phases.size());
  for (std::size_t p = 0; p < phases.size(); ++p) seconds[p] = &(s.seconds.*phases[p]);
  reduceInPlace(comm, Teuchos::REDUCE_MAX, seconds);
  reduceInPlace(comm, Teuchos::REDUCE_MAX, maxima);
  reduceInPlace(comm, Teuchos::REDUCE_SUM, totals);
  if (s.work.total > 0) {
    s.imbalance =
        static_cast<double>(s.work.max) * comm.getSize() / static_cast<double>(s.work.total);
  }
  return s;
}

}  // namespace Ifpack2RSAI
