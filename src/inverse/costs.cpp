#include "inverse/costs.hpp"

namespace Ifpack2RSAI {

Statistics setUpTogether(const Team& team, const std::function<Statistics()>& setUp) {
  Statistics s;
  const std::array counts = {&s.bytesFetched, &s.bytesHeld, &s.work};
  std::array<double, counts.size()> largest{};
  Totals totals;
  totals.max(s.seconds.read).max(s.seconds.scale).max(s.seconds.import).max(s.seconds.columns);
  totals.max(s.seconds.assemble).max(s.seconds.trial).max(s.seconds.coarsen);
  for (std::size_t c = 0; c < counts.size(); ++c) totals.sum(counts[c]->total).max(largest[c]);
  team.together(
      [&] {
        s = setUp();
        for (std::size_t c = 0; c < counts.size(); ++c) {
          largest[c] = static_cast<double>(counts[c]->max);
        }
      },
      totals);
  for (std::size_t c = 0; c < counts.size(); ++c) {
    counts[c]->max = static_cast<std::int64_t>(largest[c]);
  }
  if (s.work.total > 0) {
    s.imbalance = static_cast<double>(s.work.max) * team.size() / static_cast<double>(s.work.total);
  }
  return s;
}

}  // namespace Ifpack2RSAI
