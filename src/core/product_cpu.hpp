#pragma once

// Gustavson's products with dense markers, for the few threads of a CPU.

#include <exception>

#include "core/product.hpp"

namespace Ifpack2RSAI {

namespace cpu {

template <class Scalar>
Lines<Scalar> product(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width) {
  const auto boundOf = KOKKOS_LAMBDA(Index i) {
    Offset terms = 0;
    for (Offset e = A.start(i); e < A.start(i + 1); ++e) terms += B[A.index(e)].length;
    return min<Offset>(terms, width + 1);
  };
  return writtenLines<Scalar>(
      "product", A.count(), boundOf,
      KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
        for (Offset e = A.start(i); e < A.start(i + 1); ++e) {
          const Line<Scalar> b = B[A.index(e)];
          const Scalar a = A.value(e);
          for (Index t = 0; t < b.length; ++t) row.accumulate(b.index[t], a * b.value[t]);
        }
      },
      width);
}

/// A sum of sparse rows, held as a dense one.
template <class Scalar>
class RowSum {
 public:
  explicit RowSum(Index width) : sums_(width), lastRow_(width, noIndex), met_(width + Offset{1}) {}

  void start(Index row) {
    row_ = row;
    length_ = 0;
  }

  void add(Scalar factor, const Line<Scalar>& line) {
    Scalar* const sums = sums_.data();
    Index *const lastRow = lastRow_.data(), *const met = met_.data();
    const Index row = row_;
    Offset length = length_;
    for (Index t = 0; t < line.length; ++t) {
      // Whether an index is new cannot be predicted, so there is no branch on it.
      const Index j = line.index[t];
      met[length] = j;
      length += lastRow[j] != row ? 1 : 0;
      lastRow[j] = row;
      sums[j] += factor * line.value[t];
    }
    length_ = length;
  }

  void sort() { std::sort(met_.data(), met_.data() + length_); }

  /// Calls visit(index, sum) for each entry, and clears it.
  template <class Visit>
  void drain(const Visit& visit) {
    for (Offset t = 0; t < length_; ++t) visit(met_[t], std::exchange(sums_[met_[t]], Scalar(0)));
  }

 private:
  std::vector<Scalar> sums_;
  std::vector<Index> lastRow_, met_;
  Index row_ = noIndex;
  Offset length_ = 0;
};

/// Rows [begin, end) of (R A) P, sorted. A row of R A is used at once, and never stored.
template <class Scalar>
GrowingLines<Scalar> rowsOfTripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A,
                                         const Lines<Scalar>& P, Index width, Index begin,
                                         Index end) {
  GrowingLines<Scalar> rows;
  rows.index.reserve(A.entries() / threadCount());
  rows.value.reserve(rows.index.capacity());
  RowSum<Scalar> RA(P.count()), RAP(width);
  for (Index c = begin; c < end; ++c) {
    RA.start(c);
    for (Offset e = R.start(c); e < R.start(c + 1); ++e) RA.add(R.value(e), A[R.index(e)]);
    RAP.start(c);
    RA.drain([&](Index j, const Scalar& x) { RAP.add(x, P[j]); });
    RAP.sort();
    RAP.drain([&](Index j, const Scalar& x) { rows.add(j, x); });
    rows.endLine();
  }
  return rows;
}

template <class Scalar>
Lines<Scalar> tripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A, const Lines<Scalar>& P,
                            Index width) {
  const Index parts = threadCount();
  const auto firstOf = [&](Index part) {
    return static_cast<Index>(GlobalIndex{R.count()} * part / parts);
  };
  std::vector<GrowingLines<Scalar>> rows(parts);
  // An exception that left a thread would end the program.
  std::vector<std::exception_ptr> failures(parts);
  forEach<Place::host>("tripleProduct", parts, [&](Index part) {
    try {
      rows[part] = rowsOfTripleProduct(R, A, P, width, firstOf(part), firstOf(part + 1));
    } catch (...) {
      failures[part] = std::current_exception();
    }
  });
  std::vector<Offset> before = {0};
  for (Index part = 0; part < parts; ++part) {
    if (failures[part]) std::rethrow_exception(failures[part]);
    before.push_back(before.back() + rows[part].index.size());
  }
  const Lines<Scalar> C{filled("RAP", R.count() + Offset{1}, before.back()),
                        allocate<Index>("RAP", before.back()),
                        allocate<Scalar>("RAP", before.back())};
  forEach<Place::host>("joinParts", parts, [&](Index part) {
    const GrowingLines<Scalar>& own = rows[part];
    for (Index l = 0; l < own.count(); ++l)
      C.start(firstOf(part) + l) = before[part] + own.start[l];
    std::copy(own.index.begin(), own.index.end(), C.index.data() + before[part]);
    std::copy(own.value.begin(), own.value.end(), C.value.data() + before[part]);
  });
  return C;
}

}  // namespace cpu

}  // namespace Ifpack2RSAI
