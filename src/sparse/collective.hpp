#pragma once

#include <Teuchos_Comm.hpp>

#include <cstring>
#include <functional>
#include <vector>

namespace Ifpack2RSAI {

using Comm = Teuchos::Comm<int>;

/// Runs work that does not communicate. If it throws on any rank, every rank throws what the
/// lowest of them did, so that none is left waiting for the others.
void together(const Comm& comm, const std::function<void()>& work);

long long sumOverRanks(const Comm& comm, long long value);
long long maxOverRanks(const Comm& comm, long long value);
double maxOverRanks(const Comm& comm, double value);
void sumOverRanks(const Comm& comm, std::vector<long long>& values);
void sumOverRanks(const Comm& comm, std::vector<double>& values);
void maxOverRanks(const Comm& comm, std::vector<long long>& values);
void maxOverRanks(const Comm& comm, std::vector<double>& values);

std::vector<char> gatherBytes(const Comm& comm, const void* bytes, std::size_t size);

/// Every rank's short list, in the order of the ranks.
template <class T>
std::vector<T> gatherAll(const Comm& comm, const std::vector<T>& own) {
  const std::vector<char> bytes = gatherBytes(comm, own.data(), own.size() * sizeof(T));
  std::vector<T> all(bytes.size() / sizeof(T));
  if (!all.empty()) std::memcpy(static_cast<void*>(all.data()), bytes.data(), bytes.size());
  return all;
}

}  // namespace Ifpack2RSAI
