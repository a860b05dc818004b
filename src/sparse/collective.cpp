#include "sparse/collective.hpp"

#include <Teuchos_CommHelpers.hpp>

#include <stdexcept>
#include <string>

namespace Ifpack2RSAI {
namespace {

template <class T>
void reduce(const Comm& comm, Teuchos::EReductionType operation, T* values, std::size_t count) {
  if (comm.getSize() == 1 || count == 0) return;
  const std::vector<T> own(values, values + count);
  Teuchos::reduceAll(comm, operation, static_cast<int>(count), own.data(), values);
}

}  // namespace

void together(const Comm& comm, const std::function<void()>& work) {
  constexpr char invalidArgument = 'a';
  std::string failure;  // A letter for its type, then the message.
  try {
    work();
  } catch (const std::invalid_argument& error) {
    failure = invalidArgument + std::string(error.what());
  } catch (const std::bad_alloc&) {
    failure = "rIfpack2RSAI: rank " + std::to_string(comm.getRank()) + " is out of memory.";
  } catch (const std::exception& error) {
    failure = 'r' + std::string(error.what());
  }

  int first = failure.empty() ? comm.getSize() : comm.getRank();
  reduce(comm, Teuchos::REDUCE_MIN, &first, 1);
  if (first == comm.getSize()) return;

  int length = static_cast<int>(failure.size());
  Teuchos::broadcast(comm, first, 1, &length);
  failure.resize(length);
  Teuchos::broadcast(comm, first, length, failure.data());
  if (failure[0] == invalidArgument) throw std::invalid_argument(failure.substr(1));
  throw std::runtime_error(failure.substr(1));
}

long long sumOverRanks(const Comm& comm, long long value) {
  reduce(comm, Teuchos::REDUCE_SUM, &value, 1);
  return value;
}

long long maxOverRanks(const Comm& comm, long long value) {
  reduce(comm, Teuchos::REDUCE_MAX, &value, 1);
  return value;
}

double maxOverRanks(const Comm& comm, double value) {
  reduce(comm, Teuchos::REDUCE_MAX, &value, 1);
  return value;
}

void sumOverRanks(const Comm& comm, std::vector<long long>& values) {
  reduce(comm, Teuchos::REDUCE_SUM, values.data(), values.size());
}

void sumOverRanks(const Comm& comm, std::vector<double>& values) {
  reduce(comm, Teuchos::REDUCE_SUM, values.data(), values.size());
}

void maxOverRanks(const Comm& comm, std::vector<long long>& values) {
  reduce(comm, Teuchos::REDUCE_MAX, values.data(), values.size());
}

void maxOverRanks(const Comm& comm, std::vector<double>& values) {
  reduce(comm, Teuchos::REDUCE_MAX, values.data(), values.size());
}

std::vector<char> gatherBytes(const Comm& comm, const void* bytes, std::size_t size) {
  // Teuchos gathers equal sizes only, so each piece is padded and carries its size.
  const auto longest = static_cast<std::size_t>(maxOverRanks(comm, static_cast<long long>(size)));
  if (longest == 0) return {};
  const std::size_t stride = sizeof size + longest;
  std::vector<char> own(stride);
  std::memcpy(own.data(), &size, sizeof size);
  if (size > 0) std::memcpy(own.data() + sizeof size, bytes, size);
  std::vector<char> padded(stride * comm.getSize());
  comm.gatherAll(static_cast<int>(stride), own.data(), static_cast<int>(padded.size()),
                 padded.data());

  std::vector<char> all;
  for (const char* piece = padded.data(); piece < padded.data() + padded.size(); piece += stride) {
    std::memcpy(&size, piece, sizeof size);
    all.insert(all.end(), piece + sizeof size, piece + sizeof size + size);
  }
  return all;
}

}  // namespace Ifpack2RSAI
