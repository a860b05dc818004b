#pragma once

#include <optional>

#include "multilevel/coarse/factorization.hpp"

namespace Ifpack2RSAI {

/// L L^H of a definite matrix with that sign, with the largest pivot first. It stops where the rest
/// is rounding error, and so gives a symmetric generalised inverse of a semi-definite one.
template <class Scalar>
class DenseCholesky final : public Factorization<Scalar> {
 public:
  DenseCholesky(const Lines<Scalar>& A, double sign)
      : n_(A.count()), order_(n_), scale_(n_), sign_(n_, sign), L_(n_ * n_), work_(n_) {
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<Value> whole(n_ * n_);
    std::vector<double> pivots(n_);
    for (Index i = 0; i < A.count(); ++i) {
      for (Offset e = A.start(i); e < A.start(i + 1); ++e) whole[i * n_ + A.index(e)] = A.value(e);
      const double diagonal = realPart(whole[i * n_ + i]);
      // The row of a fixed unknown may have the other sign.
      if (A[i].length == 1 && diagonal != 0) sign_[i] = std::copysign(1.0, diagonal);
      scale_[i] = diagonal == 0 ? 0 : 1 / std::sqrt(std::abs(diagonal));
      pivots[i] = diagonal == 0 ? 0 : std::copysign(1.0, sign_[i] * diagonal);
    }
    for (; rank_ < n_; ++rank_) {
      const auto rest = order_.begin() + static_cast<std::ptrdiff_t>(rank_);
      std::iter_swap(rest, std::max_element(rest, order_.end(), [&](Offset a, Offset b) {
                       return pivots[a] < pivots[b];
                     }));
      const Offset j = *rest;
      if (!(pivots[j] > noiseLevel<Scalar>())) break;
      const double root = std::sqrt(pivots[j]);
      L_[j * n_ + rank_] = root;
      for (auto i = rest + 1; i != order_.end(); ++i) {
        Value sum = whole[*i * n_ + j] * (sign_[j] * scale_[j]) * scale_[*i];
        for (Offset t = 0; t < rank_; ++t) sum -= L_[*i * n_ + t] * conjugate(L_[j * n_ + t]);
        pivots[*i] -= squared(L_[*i * n_ + rank_] = sum / root);
      }
    }
    for (Offset p = rank_; p < n_; ++p) {
      if (!(pivots[order_[p]] > -std::sqrt(noiseLevel<Scalar>())))
        indefiniteRow_ = static_cast<Index>(order_[p]);
    }
  }

  /// One at which a pivot had the wrong sign.
  std::optional<Index> indefiniteRow() const { return indefiniteRow_; }

  void solve(const Scalar* b, Scalar* x, Teuchos::ETransp mode) const override {
    const auto turned = [&](const Value& v) { return mode == Teuchos::TRANS ? conjugate(v) : v; };
    Value* const y = work_.data();
    for (Offset p = 0; p < rank_; ++p) {
      const Value* const row = &L_[order_[p] * n_];
      Value sum = turned(Value(b[order_[p]])) * scale_[order_[p]];
      for (Offset t = 0; t < p; ++t) sum -= row[t] * y[t];
      y[p] = sum / realPart(row[p]);
    }
    std::fill_n(x, n_, Scalar(0));
    for (Offset p = rank_; p-- > 0;) {
      const Offset i = order_[p];
      const Value z = y[p] / realPart(L_[i * n_ + p]);
      for (Offset t = 0; t < p; ++t) y[t] -= conjugate(L_[i * n_ + t]) * z;
      x[i] = Scalar(turned(z) * (sign_[i] * scale_[i]));
    }
  }
  std::int64_t entries() const override { return static_cast<std::int64_t>(L_.size()); }

 private:
  using Value = Wide<Scalar>;

  Offset n_, rank_ = 0;
  std::vector<Offset> order_;
  std::vector<double> scale_, sign_;
  std::vector<Value> L_;  ///< Its rows in the order of A, and its columns in that of the pivots.
  mutable std::vector<Value> work_;
  std::optional<Index> indefiniteRow_;
};

}  // namespace Ifpack2RSAI
