#pragma once

#include <cstring>
#include <map>
#include <type_traits>
#include <vector>

namespace Ifpack2RSAI {

/// Plain values for another rank, which takes them in the order in which they were put.
class Message {
 public:
  template <class T>
  void put(const T* values, std::size_t count) {
    const auto* const first = reinterpret_cast<const char*>(values);
    bytes.insert(bytes.end(), first, first + count * sizeof(T));
  }
  template <class T>
  void put(const T& value) {
    put(&value, 1);
  }

  template <class T>
  void take(T* values, std::size_t count) {
    if (count > 0) std::memcpy(static_cast<void*>(values), &bytes[taken_], count * sizeof(T));
    taken_ += count * sizeof(T);
  }
  template <class T>
  T take() {
    T value;
    take(&value, 1);
    return value;
  }

  bool isUsedUp() const { return taken_ == bytes.size(); }

  std::vector<char> bytes;

 private:
  std::size_t taken_ = 0;
};

/// Messages by the rank that they go to, or came from.
using Mail = std::map<int, Message>;

}  // namespace Ifpack2RSAI
