#pragma once

#include "column/local_problem.hpp"
#include "column/selection.hpp"

namespace Ifpack2RSAI {

/// Finds the columns outside J that, each alone, lower ||r|| most: those with the largest
/// |a_j^H r| / ||a_j||.
///
/// It sums over the rows of I, so it reads no column that it does not choose, and it looks up the
/// indices of a row only once for each column of M.
template <class Scalar>
class GainSearch {
 public:
  KOKKOS_FUNCTION explicit GainSearch(Workspace& room)
      : lookedUp_(room.take<LookedUp>(room.capacity.searches ? room.capacity.rows : 0)),
        seenAt_(room.take<Index>(room.capacity.searches ? room.capacity.entries : 0)),
        product_(room.take<Scalar>(room.capacity.searches ? room.capacity.columns : 0)),
        touched_(room.take<int>(product_.size())),
        best_(room, product_.size()) {}

  KOKKOS_FUNCTION void startColumn() {
    knownRows_ = 0;
    entries_ = 0;
  }

  /// Proposes the best `wanted`, from the rows with |r_i| above `negligible`.
  KOKKOS_FUNCTION Shortage propose(const LocalMatrix<Scalar>& A, LocalProblem<Scalar>& problem,
                                   Index wanted, Real<Scalar> negligible, Proposal& proposal) {
    if (product_.size() == 0) return shortOfColumns;
    if (const Shortage shortage = lookUpRows(A, problem, wanted, negligible)) return shortage;
    sumProducts(problem, negligible);
    best_.start(wanted, 0);
    for (Index s = 0; s < problem.seen.size(); ++s) {
      const Real<Scalar> gain = squared(product_(s));
      if (best_.mayTake(gain) && touched_(s) && !problem.inPattern(s)) {
        best_.offer(gain, A.columns.global(problem.seen[s]), problem.seen[s]);
      }
    }
    for (Index b = 0; b < best_.size(); ++b) {
      if (const Shortage shortage = proposal.append(best_[b])) return shortage;
    }
    return noShortage;
  }

 private:
  struct LookedUp {
    const Scalar* value;
    const Index* seenAt;
    Index length;  ///< How much of the row has been looked up.
    Index used;    ///< How much of it this search reads.
  };

  KOKKOS_FUNCTION static bool counts(const LocalProblem<Scalar>& problem, Index i,
                                     Real<Scalar> negligible) {
    return magnitude(problem.r(i)) > negligible && !isRemainderRow(problem.I[i]);
  }

  KOKKOS_FUNCTION Shortage lookUpRows(const LocalMatrix<Scalar>& A, LocalProblem<Scalar>& problem,
                                      Index wanted, Real<Scalar> negligible) {
    for (; knownRows_ < problem.I.size(); ++knownRows_) lookedUp_(knownRows_) = {};
    Shortage lacking = noShortage;
    for (Index i = 0; i < knownRows_; ++i) {
      if (!counts(problem, i, negligible)) continue;
      if (!A.rows.require(problem.I[i])) lacking = shortOfLines;
      if (lacking) continue;
      const Line<Scalar> row = A.rows[problem.I[i]];
      LookedUp& known = lookedUp_(i);
      known.used = row.length;
      if (row.length > A.denseLength) {
        // Its largest entries suffice: as many as could be chosen, past those in J.
        known.used = min(row.length, problem.size + min(wanted, row.length));
      }
      if (known.used <= known.length) continue;
      if (entries_ + known.used > seenAt_.size()) return shortOfEntries;
      Index* const seenAt = seenAt_.data() + entries_;
      if (const Shortage shortage = problem.see(row.index, known.used, seenAt)) return shortage;
      entries_ += known.used;
      known = {row.value, seenAt, known.used, known.used};
    }
    return lacking;
  }

  KOKKOS_FUNCTION void sumProducts(const LocalProblem<Scalar>& problem, Real<Scalar> negligible) {
    Scalar* const product = product_.data();
    int* const touched = touched_.data();
    for (Index s = 0, end = problem.seen.size(); s < end; ++s) {
      product[s] = Scalar(0);
      touched[s] = 0;
    }
    for (Index i = 0; i < knownRows_; ++i) {
      if (!counts(problem, i, negligible)) continue;
      const LookedUp row = lookedUp_(i);
      const Scalar factor = conjugate(problem.r(i));
      for (Index t = 0; t < row.used; ++t) {
        const Index s = row.seenAt[t];
        product[s] += row.value[t] * factor;
        touched[s] = 1;
      }
    }
  }

  Span<LookedUp> lookedUp_;  ///< By position in I.
  Span<Index> seenAt_;
  Span<Scalar> product_;  ///< By position in `seen`, as is the next.
  Span<int> touched_;
  BestFew<Real<Scalar>> best_;
  Index knownRows_ = 0;
  Offset entries_ = 0;
};

}  // namespace Ifpack2RSAI
