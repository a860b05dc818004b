#pragma once

#include <string>

#include "sparse/team.hpp"

namespace Ifpack2RSAI {

/// A private copy of an MPI communicator, on which every wait can be called off.
///
/// A rank that fails sends an alarm to all. Each wait looks out for one, and then throws CalledOff.
class Channel {
 public:
  struct CalledOff {};

  /// Collective the first time. The channel lives as long as the MPI communicator.
  static Channel& of(const Comm& comm);
  virtual ~Channel() = default;

  /// Sends the mail and reduces the record. Returns all mail that was sent to this rank.
  virtual Mail post(Mail mail, TotalsRecord& record) = 0;
  virtual Mail exchange(Mail mail, const std::vector<int>& senders) = 0;
  /// It cannot be called off.
  virtual std::int64_t sumBefore(std::int64_t count) = 0;

  /// For a rank that has failed, or with no text for one that was called off. Leaves no message on
  /// its way, and returns the text of the lowest rank that failed.
  virtual std::string recover(const std::string& failure) = 0;
  [[noreturn]] virtual void abort(const char* cause) = 0;

  bool isInUse = false;  ///< Whether a Team::together() is under way.
};

}  // namespace Ifpack2RSAI
