#pragma once

namespace Ifpack2RSAI {

/// While one lives, a compute() that is still building columns on the host after so many seconds
/// throws on all ranks. It serves programs that compare methods, and never changes a result.
class Deadline {
 public:
  /// Infinitely many seconds set none.
  explicit Deadline(double seconds);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

  /// Any thread may ask. Once true, it stays so while the Deadline lives.
  static bool hasPassed();

  /// The words of the exception.
  static constexpr const char* message = "Ifpack2RSAI: the time limit was reached.";

 private:
  double outer_;
};

}  // namespace Ifpack2RSAI
