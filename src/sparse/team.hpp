#pragma once

#include <Teuchos_Comm.hpp>

#include <functional>

#include "sparse/message.hpp"
#include "sparse/totals.hpp"

namespace Ifpack2RSAI {

using Comm = Teuchos::Comm<int>;

class Channel;

/// The ranks of a communicator, and all the ways in which a set-up talks among them.
///
/// Every member is collective, and is called inside together(). None holds or sends anything that
/// grows with the number of ranks.
class Team {
 public:
  /// The communicator must outlive it.
  explicit Team(const Comm& comm);

  int rank() const { return rank_; }
  int size() const { return size_; }

  /// Runs work. If that throws on any rank, at any point, the others are called off whatever they
  /// wait for, and all throw the same exception. `last` is reduced at the end.
  void together(const std::function<void()>& work, const Totals& last = {}) const;

  /// Runs a call that communicates by other means, as Tpetra's do. The ranks cannot be called off
  /// that, so a failure in it ends the program. `first` is reduced before it.
  void inLockstep(const std::function<void()>& call, const Totals& first = {}) const;

  void reduce(const Totals& totals) const;

  /// Sends to ranks that do not expect it, and returns what came. It costs one reduction, which
  /// `totals` may share.
  Mail post(Mail mail, const Totals& totals = {}) const;

  /// Sends to ranks that expect it, and returns one message from each sender. No reduction.
  Mail exchange(Mail mail, const std::vector<int>& senders) const;

  /// The sum over the lower ranks. `totals` are reduced on the way.
  std::int64_t sumBefore(std::int64_t count, const Totals& totals = {}) const;

  /// The ranks' lists joined, in their order. `shorten` is applied each time that some have been
  /// joined, so that only the best few travel.
  template <class T>
  std::vector<T> gather(std::vector<T> list,
                        const std::function<void(std::vector<T>&)>& shorten = {}) const {
    const auto packed = [&] {
      if (shorten) shorten(list);
      Message message;
      message.put(list.data(), list.size());
      return message;
    };
    const auto append = [&](Message message) {
      const std::size_t before = list.size();
      list.resize(before + message.bytes.size() / sizeof(T));
      message.take(list.data() + before, list.size() - before);
    };
    Message all = overTree(packed, append);
    list.clear();
    append(std::move(all));
    return list;
  }

 private:
  /// Up a binomial tree, and rank 0's result down again.
  Message overTree(const std::function<Message()>& packed,
                   const std::function<void(Message)>& append) const;

  int rank_;
  int size_;
  Channel* channel_;  ///< Null for one rank.
};

}  // namespace Ifpack2RSAI
