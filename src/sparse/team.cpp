#include "sparse/team.hpp"

#include <new>
#include <stdexcept>
#include <string>

#include "sparse/channel.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr char invalidArgument = 'a';
constexpr char otherError = 'r';

/// A letter for the type of what the work threw, then its message. Empty if it was called off.
std::string failureOfCurrentException(int rank) {
  try {
    throw;
  } catch (const Channel::CalledOff&) {
    return {};
  } catch (const std::invalid_argument& error) {
    return invalidArgument + std::string(error.what());
  } catch (const std::bad_alloc&) {
    return otherError + ("Ifpack2RSAI: rank " + std::to_string(rank) + " is out of memory.");
  } catch (const std::exception& error) {
    return otherError + std::string(error.what());
  } catch (...) {
    return otherError + std::string("Ifpack2RSAI: an exception of unknown type was thrown.");
  }
}

void withoutWayBack(Channel& channel, const std::function<void()>& call) {
  try {
    call();
  } catch (const std::bad_alloc&) {
    channel.abort("it is out of memory.");
  } catch (const std::exception& error) {
    channel.abort(error.what());
  }
}

}  // namespace

Team::Team(const Comm& comm)
    : rank_(comm.getRank()),
      size_(comm.getSize()),
      channel_(size_ > 1 ? &Channel::of(comm) : nullptr) {}

void Team::together(const std::function<void()>& work, const Totals& last) const {
  if (channel_ != nullptr && channel_->isInUse) {
    work();
    return reduce(last);
  }
  std::string failure;
  try {
    if (channel_ != nullptr) channel_->isInUse = true;
    work();
    reduce(last);
  } catch (...) {
    if (channel_ == nullptr) {
      failure = failureOfCurrentException(rank_);
    } else {
      withoutWayBack(*channel_,
                     [&] { failure = channel_->recover(failureOfCurrentException(rank_)); });
    }
  }
  if (channel_ != nullptr) channel_->isInUse = false;
  if (failure.empty()) return;
  if (failure[0] == invalidArgument) throw std::invalid_argument(failure.substr(1));
  throw std::runtime_error(failure.substr(1));
}

void Team::inLockstep(const std::function<void()>& call, const Totals& first) const {
  if (channel_ == nullptr) return call();
  reduce(first);
  withoutWayBack(*channel_, call);
}

void Team::reduce(const Totals& totals) const { post({}, totals); }

Mail Team::post(Mail mail, const Totals& totals) const {
  if (channel_ == nullptr) return mail;
  TotalsRecord record = totals.record();
  Mail received = channel_->post(std::move(mail), record);
  totals.assign(record);
  return received;
}

Mail Team::exchange(Mail mail, const std::vector<int>& senders) const {
  return channel_ == nullptr ? std::move(mail) : channel_->exchange(std::move(mail), senders);
}

std::int64_t Team::sumBefore(std::int64_t count, const Totals& totals) const {
  if (channel_ == nullptr) return 0;
  reduce(totals);
  return channel_->sumBefore(count);
}

Message Team::overTree(const std::function<Message()>& packed,
                       const std::function<void(Message)>& append) const {
  const auto from = [&](int sender) { return std::move(exchange({}, {sender}).at(sender)); };
  std::vector<int> children;
  for (std::int64_t step = 1; (rank_ & step) == 0 && rank_ + step < size_; step *= 2) {
    children.push_back(static_cast<int>(rank_ + step));
    append(from(children.back()));
  }
  Message all = packed();
  if (rank_ > 0) {
    const int parent = rank_ & (rank_ - 1);
    exchange({{parent, std::move(all)}}, {});
    all = from(parent);
  }
  Mail down;
  for (const int child : children) down[child] = all;
  exchange(std::move(down), {});
  return all;
}

}  // namespace Ifpack2RSAI
