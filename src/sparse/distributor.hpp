#pragma once

#include <Teuchos_Comm.hpp>

#include <memory>
#include <numeric>
#include <vector>

namespace Tpetra {
class Distributor;
}

namespace Ifpack2RSAI {

using Comm = Teuchos::Comm<int>;

/// Lists of different lengths, end to end.
template <class T>
struct Lists {
  std::vector<std::size_t> lengths;
  std::vector<T> items;
};

/// A Tpetra::Distributor for any plain type. All members are collective.
class Distributor {
 public:
  /// Item t goes to ranks[t], which ascend. The communicator must outlive it.
  Distributor(const Comm& comm, const std::vector<int>& ranks);

  /// Returns what came, in the order of the ranks that sent it. An item is `width` values.
  template <class T>
  std::vector<T> forward(const std::vector<T>& items, std::size_t width = 1) const {
    return send(items, width, false);
  }
  /// Answers each item that came. The answers arrive in the order in which the items left.
  template <class T>
  std::vector<T> reverse(const std::vector<T>& items, std::size_t width = 1) const {
    return send(items, width, true);
  }

  /// The same, where an item is a list. None may go to its own rank, as Tpetra 13 then crashes.
  template <class T>
  Lists<T> forward(const Lists<T>& lists) const {
    return send(lists, false);
  }
  template <class T>
  Lists<T> reverse(const Lists<T>& lists) const {
    return send(lists, true);
  }

 private:
  using Lengths = std::vector<std::size_t>;

  template <class T>
  std::vector<T> send(const std::vector<T>& items, std::size_t width, bool isReverse) const {
    if (!tpetra_) return items;
    std::vector<T> came((isReverse ? departures_ : arrivals_) * width);
    post(items.data(), came.data(), sizeof(T) * width, isReverse);
    return came;
  }

  template <class T>
  Lists<T> send(const Lists<T>& lists, bool isReverse) const {
    if (!tpetra_) return lists;
    Lists<T> came{send(lists.lengths, 1, isReverse), {}};
    came.items.resize(std::accumulate(came.lengths.begin(), came.lengths.end(), std::size_t{0}));
    post(lists.items.data(), lists.lengths, came.items.data(), came.lengths, sizeof(T), isReverse);
    return came;
  }

  void post(const void* from, void* to, std::size_t bytesOfItem, bool isReverse) const;
  void post(const void* from, Lengths leaving, void* to, Lengths coming, std::size_t bytesOfValue,
            bool isReverse) const;

  std::shared_ptr<Tpetra::Distributor> tpetra_;  ///< Null on one rank.
  std::size_t departures_;
  std::size_t arrivals_ = 0;
};

}  // namespace Ifpack2RSAI
