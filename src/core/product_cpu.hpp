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
class RowSums {
 public:
  using Values = std::array<Scalar, k>;

  explicit RowSums(Index width) : sums_(width), met_(width + Offset{1}) {}

  /// Begins new sums. Those of the last row must have been taken.
  void start(Index row) {
    row_ = row;
    length_ = 0;
  }

  /// Adds factors[r] times line l to sum r.
  void add(const Values factors, const Lines<Scalar>& B, Index l) {
    const Offset first = B.start(l), length = B.start(l + 1) - first;
    const Index* const index = B.index.data() + first;
    const Scalar* const value = B.value.data() + first;
    multiplyAdds_ += k * length;
    if (k > 1 || length > batch || first + batch > B.entries())
      return addNow(factors, index, value, length);
    // The end of a short line cannot be predicted. So a whole batch is copied whatever the length,
    // and the terms of many lines are added in one loop.
    std::copy_n(index, batch, queuedIndex_.data() + queued_);
    std::array<Scalar, batch> terms;
    for (Offset t = 0; t < batch; ++t) terms[t] = factors[0] * value[t];
    std::copy_n(terms.data(), batch, queuedValue_.data() + queued_);
    if ((queued_ += length) > queueLength - batch) flush();
  }

  /// Ends the sums, and returns their indices.
  std::pair<Index*, Offset> finish() {
    flush();
    return {met_.data(), length_};
  }

  const Values& operator[](Index j) const { return sums_[j].values; }
  Values take(Index j) { return std::exchange(sums_[j].values, Values{}); }
  Offset multiplyAdds() const { return multiplyAdds_; }

 private:
  static constexpr Offset batch = 8, queueLength = 512;

  struct Sum {
    Values values = {};
    Index lastRow = noIndex;
  };

  void flush() {
    if (k == 1)
      addNow({Scalar(1)}, queuedIndex_.data(), queuedValue_.data(), std::exchange(queued_, 0));
  }

  void addNow(const Values factors, const Index* index, const Scalar* value, Offset length) {
    Sum* const sums = sums_.data();
    Index* const met = met_.data();
    const Index row = row_;
    Offset count = length_;
    for (Offset t = 0; t < length; ++t) {
      const Index j = index[t];
      const Scalar x = value[t];
      // Whether an index is new cannot be predicted, so there is no branch on it.
      met[count] = j;
      count += sums[j].lastRow != row ? 1 : 0;
      sums[j].lastRow = row;
      for (int r = 0; r < k; ++r) sums[j].values[r] += factors[r] * x;
    }
    length_ = count;
  }

  std::vector<Sum> sums_;
  std::vector<Index> met_;
  std::array<Index, queueLength> queuedIndex_ = {};
  std::array<Scalar, queueLength> queuedValue_ = {};
  Index row_ = noIndex;
  Offset length_ = 0, queued_ = 0, multiplyAdds_ = 0;
};

/// Sorts distinct indices. A few are placed by counting the smaller ones, which takes no branch.
inline void sortDistinct(Index* indices, Offset count) {
  constexpr Offset few = 128;
  if (count > few) return std::sort(indices, indices + count);
  std::array<Index, few> unsorted;
  unsorted.fill(largestValue<Index>);
  std::copy_n(indices, count, unsorted.data());
  const Offset padded = (count + 7) / 8 * 8;
  for (Offset t = 0; t < count; ++t) {
    Index place = 0;
    for (Offset u = 0; u < padded; ++u) place += unsorted[u] < unsorted[t] ? 1 : 0;
    indices[place] = unsorted[t];
  }
}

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
    RA.start(c);
    RAP.start(c);
    const Line<Scalar> first = R[c];
    for (Index t = 0; t < first.length; ++t) {
      std::array<Scalar, k> factors;
      for (int r = 0; r < k; ++r) factors[r] = first.value[r * first.length + t];
      RA.add(factors, A, first.index[t]);
    }
    const auto [fine, fineCount] = RA.finish();
    for (Offset t = 0; t < fineCount; ++t) RAP.add(RA.take(fine[t]), P, fine[t]);
    const auto [coarse, count] = RAP.finish();
    sortDistinct(coarse, count);
    for (int r = 0; r < k; ++r, rows.endLine()) {
      rows.index.insert(rows.index.end(), coarse, coarse + count);
      for (Offset t = 0; t < count; ++t)
        rows.value.push_back(r + 1 < k ? RAP[coarse[t]][r] : RAP.take(coarse[t])[r]);
    }
    return k;
  }

  Offset multiplyAdds() const {
    return RA_ && RAP_ ? RA_->multiplyAdds() + RAP_->multiplyAdds() : 0;
  }

 private:
  std::optional<RowSums<Scalar, k>> RA_, RAP_;
};

template <class Scalar>
struct SomeRows : GrowingLines<Scalar> {
  Offset multiplyAdds = 0;
};

/// Rows [begin, end) of R A P. No pattern is kept for a refresh: that would save a tenth to a third
/// of this, but R A would have to be stored.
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
