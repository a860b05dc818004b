#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// Products y = alpha A x + beta z that one team of a GPU runs in turn, in one launch. The small
/// levels of a cycle would otherwise cost their launches, and nothing else.
template <class Scalar>
class ProductQueue {
 public:
  /// One team gets through so many entries in about the time of a launch.
  static constexpr Offset mostEntries = 32768;

  /// All pointers are the device's. z may be y, and is not read if beta is 0.
  struct Product {
    Index rows;
    const Offset* start;
    const Index* index;
    const Scalar *value, *x, *z;
    Scalar* y;
    Scalar alpha, beta;
  };

  void push(const Product& product) {
    products_[count_++] = product;
    if (count_ == capacity) flush();
  }

  /// Must be called before anything else reads or writes the vectors.
  void flush() {
    if (count_ == 0) return;
    using Policy = Kokkos::TeamPolicy<ExecutionSpace>;
    constexpr int lanesPerRow = 8;
    const int threads = Policy(1, 1, lanesPerRow).team_size_max(*this, Kokkos::ParallelForTag());
    Kokkos::parallel_for("Ifpack2RSAI::smallProducts", Policy(1, threads, lanesPerRow), *this);
    count_ = 0;
  }

  KOKKOS_FUNCTION void operator()(
      const Kokkos::TeamPolicy<ExecutionSpace>::member_type& team) const {
    for (int p = 0; p < count_; ++p) {
      const Product& A = products_[p];
      Kokkos::parallel_for(Kokkos::TeamThreadRange(team, A.rows), [&](Index i) {
        Scalar sum(0);
        Kokkos::parallel_reduce(
            Kokkos::ThreadVectorRange(team, A.start[i], A.start[i + 1]),
            [&](Offset e, Scalar& part) { part += A.value[e] * A.x[A.index[e]]; }, sum);
        Kokkos::single(Kokkos::PerThread(team), [&] {
          A.y[i] = A.alpha * sum + (A.beta == Scalar(0) ? A.beta : A.beta * A.z[i]);
        });
      });
      team.team_barrier();
    }
  }

 private:
  /// The queue is the kernel's argument, which may have 4 kB.
  static constexpr int capacity = 40;

  Product products_[capacity];
  int count_ = 0;
};

}  // namespace Ifpack2RSAI
