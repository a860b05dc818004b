#pragma once

// Reductions by Teuchos, and errors that all ranks share. All functions are collective.

#include <Teuchos_CommHelpers.hpp>

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "sparse/distributor.hpp"

namespace Ifpack2RSAI {

/// Marks an exception that every rank throws alike.
struct SharedError {};

template <class Error>
struct Shared : Error, SharedError {
  explicit Shared(const std::string& message) : Error(message) {}
};

/// Runs work that communicates. A Shared exception passes. The other ranks cannot learn of any
/// other, and would wait for ever, so on several ranks it ends the program with its cause.
void communicating(const Comm& comm, const std::function<void()>& work);

/// What work that talks to no other rank threw on this one. It is held until a reduction, which
/// must be the next communication, tells the others.
class Status {
 public:
  Status() = default;
  Status(const Comm& comm, const std::function<void()>& work);

  bool hasFailed() const { return !failure_.empty(); }
  /// Throws the failure of the lowest rank that has one, as some rank must.
  [[noreturn]] void throwOnAll(const Comm& comm) const;

 private:
  std::string failure_;  ///< A letter for its type, and then its message.
};

/// Replaces each variable by its sum or maximum over the ranks.
template <class T>
void reduceInPlace(const Comm& comm, Teuchos::EReductionType type,
                   const std::vector<T*>& variables) {
  if (comm.getSize() == 1) return;
  std::vector<T> own, all(variables.size());
  own.reserve(all.size());
  for (const T* variable : variables) own.push_back(*variable);
  Teuchos::reduceAll(comm, type, static_cast<int>(own.size()), own.data(), all.data());
  for (std::size_t v = 0; v < all.size(); ++v) *variables[v] = all[v];
}

/// The rounding of a real sum depends on the ranks, so nothing that shapes M may rest on one.
template <class T, class... More>
void sumInPlace(const Comm& comm, T& first, More&... more) {
  reduceInPlace<T>(comm, Teuchos::REDUCE_SUM, {&first, &more...});
}

template <class T, class... More, class = std::enable_if_t<std::is_arithmetic_v<T>>>
void maxInPlace(const Comm& comm, T& first, More&... more) {
  reduceInPlace<T>(comm, Teuchos::REDUCE_MAX, {&first, &more...});
}

/// The same, and throws on all ranks if any has failed.
template <class T, class... More>
void maxInPlace(const Comm& comm, const Status& status, T& first, More&... more) {
  T hasFailed = status.hasFailed() ? 1 : 0;
  maxInPlace(comm, hasFailed, first, more...);
  if (hasFailed > 0) status.throwOnAll(comm);
}

inline std::int64_t sumOverRanks(const Comm& comm, std::int64_t count) {
  sumInPlace(comm, count);
  return count;
}

template <class T>
T maxOverRanks(const Comm& comm, T value) {
  maxInPlace(comm, value);
  return value;
}

inline bool onAnyRank(const Comm& comm, bool holds) { return maxOverRanks<int>(comm, holds) > 0; }

/// Runs work that talks to no other rank, and throws the same exception on all if it throws on any.
inline void together(const Comm& comm, const std::function<void()>& work) {
  const Status status(comm, work);
  if (onAnyRank(comm, status.hasFailed())) status.throwOnAll(comm);
}

/// The ranks' lists joined in their order, on rank 0.
template <class T>
std::vector<T> gatherOnRoot(const Comm& comm, const std::vector<T>& own) {
  return Distributor(comm, std::vector<int>(own.size(), 0)).forward(own);
}

/// The same on every rank. Rank 0 applies `shorten` first, so that only the best few travel on.
template <class T>
std::vector<T> gatherAll(const Comm& comm, const std::vector<T>& own,
                         const std::function<void(std::vector<T>&)>& shorten = {}) {
  std::vector<T> all = gatherOnRoot(comm, own);
  if (shorten) shorten(all);
  all.resize(maxOverRanks(comm, all.size()));
  Teuchos::broadcast(comm, 0, static_cast<int>(all.size() * sizeof(T)),
                     reinterpret_cast<char*>(all.data()));
  return all;
}

}  // namespace Ifpack2RSAI
