#pragma once

// Team's calls, for code that needs just one of them.

#include "sparse/team.hpp"

namespace Ifpack2RSAI {

inline void together(const Comm& comm, const std::function<void()>& work) {
  Team(comm).together(work);
}

inline std::int64_t sumOverRanks(const Comm& comm, std::int64_t count) {
  Team(comm).together([] {}, Totals().sum(count));
  return count;
}

/// Every rank's short list, in the order of the ranks.
template <class T>
std::vector<T> gatherAll(const Comm& comm, const std::vector<T>& own) {
  const Team team(comm);
  std::vector<T> all;
  team.together([&] { all = team.gather(own); });
  return all;
}

}  // namespace Ifpack2RSAI
