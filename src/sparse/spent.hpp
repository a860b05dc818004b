#pragma once

#include <cstdint>

#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2RSAI {

/// What a step cost one rank. It adds up over a set-up, over results that were thrown away too.
struct Spent {
  Statistics::Seconds seconds;
  std::int64_t scalingSweeps = 0;
  std::int64_t importRounds = 0;
  std::int64_t bytesFetched = 0;
  std::int64_t trialIterations = 0;
  std::int64_t refinements = 0;
  double work = 0;  ///< Multiply-adds of the least-squares solves.

  Spent& operator+=(const Spent& other) {
    seconds.read += other.seconds.read;
    seconds.scale += other.seconds.scale;
    seconds.import += other.seconds.import;
    seconds.columns += other.seconds.columns;
    seconds.assemble += other.seconds.assemble;
    seconds.trial += other.seconds.trial;
    seconds.coarsen += other.seconds.coarsen;
    scalingSweeps += other.scalingSweeps;
    importRounds += other.importRounds;
    bytesFetched += other.bytesFetched;
    trialIterations += other.trialIterations;
    refinements += other.refinements;
    work += other.work;
    return *this;
  }
};

/// Puts a rank's costs into its statistics.
inline void setCosts(Statistics& statistics, const Spent& spent) {
  const auto work = static_cast<std::int64_t>(spent.work);
  statistics.seconds = spent.seconds;
  statistics.scalingSweeps = spent.scalingSweeps;
  statistics.importRounds = spent.importRounds;
  statistics.bytesFetched = {spent.bytesFetched, spent.bytesFetched};
  statistics.trialIterations = spent.trialIterations;
  statistics.refinements = spent.refinements;
  statistics.work = {work, work};
}

/// And takes them out again.
inline Spent spentOf(const Statistics& s) {
  return {s.seconds,
          s.scalingSweeps,
          s.importRounds,
          s.bytesFetched.max,
          s.trialIterations,
          s.refinements,
          static_cast<double>(s.work.max)};
}

}  // namespace Ifpack2RSAI
