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

}  // namespace Ifpack2RSAI
