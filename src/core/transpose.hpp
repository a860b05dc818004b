#pragma once

#include "core/sorting.hpp"

namespace Ifpack2RSAI {

/// The `width` lines that cross these, each sorted by index. If there are factors, the values of
/// line l are multiplied by factors(l).
///
/// It is a counting sort. Each thread of a CPU has counters of its own, which keeps the order. The
/// threads of a GPU share one set, and the lines are sorted afterwards.
template <class Scalar>
Lines<Scalar> transposed(const Lines<Scalar>& A, Index width, const Array<double>& factors = {}) {
  // More sets than a line has entries would cost more than they save.
  const Index sets =
      isGpu ? 1 : clamp(static_cast<Index>(A.entries() / max(A.count(), 1)), 1, threadCount());
  const Index parts = isGpu ? A.count() : sets;
  const auto next = filled("transpose::next", static_cast<Offset>(sets) * width, 0);
  const auto take = KOKKOS_LAMBDA(Index part, Index j) {
    return isGpu ? Kokkos::atomic_fetch_add(&next(j), 1)
                 : next(static_cast<Offset>(part) * width + j)++;
  };
  forParts(
      "transpose::count", A.count(), parts, KOKKOS_LAMBDA(Index part, Index begin, Index end) {
        for (Offset e = A.start(begin), last = A.start(end); e < last; ++e) take(part, A.index(e));
      });
  auto T = allocateLines<Scalar>(
      "transpose", width, KOKKOS_LAMBDA(Index j) {
        Index length = 0;
        for (Offset at = j; at < next.size(); at += width) {
          const Index count = next(at);
          next(at) = length;
          length += count;
        }
        return length;
      });
  forParts(
      "transpose::place", A.count(), parts, KOKKOS_LAMBDA(Index part, Index begin, Index end) {
        for (Index l = begin; l < end; ++l) {
          const double factor = factors.size() > 0 ? factors(l) : 1;
          for (Offset e = A.start(l), last = A.start(l + 1); e < last; ++e) {
            const Offset to = T.start(A.index(e)) + take(part, A.index(e));
            T.index(to) = l;
            T.value(to) = times(A.value(e), factor);
          }
        }
      });
  if (isGpu) sortLines(T);
  return T;
}

/// For each group, the indices below `count` that are in it. The values mean nothing.
inline Lines<char> membersOf(const Array<Index>& groupOf, Index count, Index groups) {
  const auto groupOfEach = allocateLines<char>(
      "members", count, KOKKOS_LAMBDA(Index i) { return groupOf(i) == noIndex ? 0 : 1; });
  forEach(
      "members", count, KOKKOS_LAMBDA(Index i) {
        if (groupOf(i) == noIndex) return;
        groupOfEach.index(groupOfEach.start(i)) = groupOf(i);
        groupOfEach.value(groupOfEach.start(i)) = 0;
      });
  return transposed(groupOfEach, groups);
}

}  // namespace Ifpack2RSAI
