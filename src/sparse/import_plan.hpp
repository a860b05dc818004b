#pragma once

#include <numeric>

#include "column/local_matrix.hpp"
#include "sparse/numbering.hpp"

namespace Ifpack2RSAI {

/// The messages between the owners of some indices and the ranks that have them as ghosts. All
/// members are collective, but only making a plan costs a reduction.
class ImportPlan {
 public:
  /// For these ghosts; those that no rank owns are passed over. `totals` share the reduction.
  ImportPlan(const Numbering& numbering, const std::vector<Index>& ghosts,
             const Totals& totals = {})
      : team_(numbering.team()) {
    Mail requests;
    for (const Index ghost : ghosts) {
      const Address address = numbering.addressOf(ghost);
      if (address.owner < 0) continue;
      wanted_[address.owner].push_back(ghost);
      requests[address.owner].put(address.global);
    }
    for (auto& [asker, request] : team_.post(std::move(requests), totals)) {
      std::vector<Index>& served = served_[asker];
      while (!request.isUsedUp()) {
        served.push_back(numbering.ownership().localOf(request.take<GlobalIndex>()));
      }
    }
  }

  /// For all the ghosts that are known now.
  explicit ImportPlan(const Numbering& numbering, const Totals& totals = {})
      : ImportPlan(numbering, ghostsOf(numbering), totals) {}

  /// Calls put(own index, message) at the owners, and take(ghost, message) at the other ends.
  /// Returns the bytes that came.
  template <class Put, class Take>
  Offset fromOwners(const Put& put, const Take& take) const {
    return send(served_, put, wanted_, take);
  }

  /// The other way: put(ghost, message), and take(own index, message) once for each asker.
  template <class Put, class Take>
  Offset toOwners(const Put& put, const Take& take) const {
    return send(wanted_, put, served_, take);
  }

  /// Sets the ghosts' entries of these arrays to their owners'.
  template <class... T>
  void update(const Array<T>&... arrays) const {
    fromOwners([&](Index l, Message& message) { (message.put(arrays(l)), ...); },
               [&](Index l, Message& message) { ((arrays(l) = message.take<T>()), ...); });
  }

 private:
  using ByRank = std::map<int, std::vector<Index>>;

  static std::vector<Index> ghostsOf(const Numbering& numbering) {
    std::vector<Index> ghosts(numbering.ghosts().size());
    std::iota(ghosts.begin(), ghosts.end(), numbering.ownCount());
    return ghosts;
  }

  template <class Put, class Take>
  Offset send(const ByRank& from, const Put& put, const ByRank& to, const Take& take) const {
    Mail mail;
    for (const auto& [rank, indices] : from) {
      Message& message = mail[rank];
      for (const Index l : indices) put(l, message);
    }
    std::vector<int> senders;
    for (const auto& entry : to) senders.push_back(entry.first);
    Offset bytes = 0;
    for (auto& [rank, message] : team_.exchange(std::move(mail), senders)) {
      for (const Index l : to.at(rank)) take(l, message);
      bytes += message.bytes.size();
    }
    return bytes;
  }

  Team team_;
  ByRank wanted_;  ///< The ghosts, by owner.
  ByRank served_;  ///< The own indices, by who wants them.
};

inline void putIndex(Message& message, const Numbering& numbering, Index l) {
  const Address address = numbering.addressOf(l);
  message.put(address.global);
  message.put(address.owner);
}

inline Index takeIndex(Message& message, Numbering& numbering) {
  const auto global = message.take<GlobalIndex>();
  return numbering.enter({global, message.take<int>()});
}

/// `crossing` numbers the entries of the line, as in takeLine().
template <class Scalar>
void putLine(Message& message, const Line<Scalar>& line, const Numbering& crossing) {
  message.put(line.length);
  for (Index t = 0; t < line.length; ++t) {
    putIndex(message, crossing, line.index[t]);
    message.put(line.value[t]);
  }
}

/// Calls store(index, value) for each entry.
template <class Scalar, class Store>
void takeLine(Message& message, Numbering& crossing, const Store& store) {
  for (auto left = message.take<Index>(); left > 0; --left) {
    const Index index = takeIndex(message, crossing);
    store(index, message.take<Scalar>());
  }
}

}  // namespace Ifpack2RSAI
