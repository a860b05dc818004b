#pragma once

// Gustavson's products with dense markers, for the few threads of a CPU.

#include <array>
#include <exception>
#include <optional>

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

/// k sums of the same sparse rows, held as dense ones.
template <class Scalar, int k>
struct RowSums {
  using Values = std::array<Scalar, k>;

  explicit RowSums(Index width) : sums(width), lastRow(width, noIndex), met(width + Offset{1}) {}

  /// Adds factors[r] times the line to sum r.
  void add(const Values factors, const Line<Scalar> line) {
    Values* const to = sums.data();
    Index* const list = met.data();
    Index* const marks = lastRow.data();
    const Index current = row;
    Offset count = length;
    for (Index t = 0; t < line.length; ++t) {
      const Index j = line.index[t];
      const Scalar x = line.value[t];
      // Whether an index is new cannot be predicted, so there is no branch on it.
      list[count] = j;
      count += marks[j] != current ? 1 : 0;
      marks[j] = current;
      for (int r = 0; r < k; ++r) to[j][r] += factors[r] * x;
    }
    length = count;
    multiplyAdds += Offset{k} * line.length;
  }

  Values take(Index j) { return std::exchange(sums[j], Values{}); }

  std::vector<Values> sums;
  std::vector<Index> lastRow, met;
  Index row = noIndex;
  Offset length = 0;  ///< Of `met`.
  Offset multiplyAdds = 0;
};

/// Forms k rows of (R A) P at once, where those of R have one pattern, as the unknowns of a node
/// do. A row of R A is used at once, and never stored.
template <class Scalar, int k>
class RowGroups {
 public:
  /// Adds the rows from c on, sorted, and returns k.
  Index append(const Lines<Scalar>& R, const Lines<Scalar>& A, const Lines<Scalar>& P, Index width,
               Index c, GrowingLines<Scalar>& rows) {
    RowSums<Scalar, k>&RA = RA_ ? *RA_ : RA_.emplace(P.count()),
                    &RAP = RAP_ ? *RAP_ : RAP_.emplace(width);
    RA.row = RAP.row = c;
    RA.length = RAP.length = 0;
    const Line<Scalar> first = R[c];
    for (Index t = 0; t < first.length; ++t) {
      std::array<Scalar, k> factors;
      for (int r = 0; r < k; ++r) factors[r] = first.value[r * first.length + t];
      RA.add(factors, A[first.index[t]]);
    }
    for (Offset t = 0; t < RA.length; ++t) RAP.add(RA.take(RA.met[t]), P[RA.met[t]]);
    std::sort(RAP.met.data(), RAP.met.data() + RAP.length);
    for (int r = 0; r < k; ++r, rows.endLine()) {
      for (Offset t = 0; t < RAP.length; ++t)
        rows.add(RAP.met[t], r + 1 < k ? RAP.sums[RAP.met[t]][r] : RAP.take(RAP.met[t])[r]);
    }
    return k;
  }

  Offset multiplyAdds() const { return RA_ && RAP_ ? RA_->multiplyAdds + RAP_->multiplyAdds : 0; }

 private:
  std::optional<RowSums<Scalar, k>> RA_, RAP_;
};

template <class Scalar>
struct SomeRows : GrowingLines<Scalar> {
  Offset multiplyAdds = 0;
};

/// Rows [begin, end) of R A P.
template <class Scalar>
SomeRows<Scalar> rowsOfTripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A,
                                     const Lines<Scalar>& P, Index width, Index begin, Index end) {
  SomeRows<Scalar> rows;
  rows.reserve(A.entries() / threadCount());
  // For the rigid-body modes in space and in the plane, and for any other rows.
  RowGroups<Scalar, 6> sixes;
  RowGroups<Scalar, 3> threes;
  RowGroups<Scalar, 1> ones;
  for (Index c = begin; c < end;) {
    const Line<Scalar> first = R[c];
    Index alike = 1;
    while (alike < 6 && c + alike < end &&
           std::equal(first.index, first.index + first.length, R[c + alike].index,
                      R[c + alike].index + R[c + alike].length))
      ++alike;
    c += alike == 6   ? sixes.append(R, A, P, width, c, rows)
         : alike >= 3 ? threes.append(R, A, P, width, c, rows)
                      : ones.append(R, A, P, width, c, rows);
  }
  rows.multiplyAdds = sixes.multiplyAdds() + threes.multiplyAdds() + ones.multiplyAdds();
  return rows;
}

template <class Scalar>
Product<Scalar> tripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A,
                              const Lines<Scalar>& P, Index width) {
  const Index parts = threadCount();
  const auto firstOf = [&](Index part) {
    return static_cast<Index>(GlobalIndex{R.count()} * part / parts);
  };
  std::vector<SomeRows<Scalar>> rows(parts);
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
  Offset multiplyAdds = 0;
  for (Index part = 0; part < parts; ++part) {
    if (failures[part]) std::rethrow_exception(failures[part]);
    before.push_back(before.back() + rows[part].index.size());
    multiplyAdds += rows[part].multiplyAdds;
  }
  Lines<Scalar> C{filled("RAP", R.count() + Offset{1}, before.back()),
                  allocate<Index>("RAP", before.back()), allocate<Scalar>("RAP", before.back())};
  forEach<Place::host>("joinParts", parts, [&](Index part) {
    const GrowingLines<Scalar>& own = rows[part];
    for (Index l = 0; l < own.count(); ++l)
      C.start(firstOf(part) + l) = before[part] + own.start[l];
    std::copy(own.index.begin(), own.index.end(), C.index.data() + before[part]);
    std::copy(own.value.begin(), own.value.end(), C.value.data() + before[part]);
  });
  return {C, static_cast<double>(multiplyAdds)};
}

}  // namespace cpu

}  // namespace Ifpack2RSAI
