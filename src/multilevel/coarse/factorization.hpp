#pragma once

#include <Teuchos_BLAS_types.hpp>

#include "column/gelsy.hpp"
#include "multilevel/unknowns.hpp"
#include "prepare/equilibration.hpp"

namespace Ifpack2RSAI {

/// Of a matrix that the host of one rank holds whole.
template <class Scalar>
class Factorization {
 public:
  virtual ~Factorization() = default;
  /// x = op(A)^-1 b.
  virtual void solve(const Scalar* b, Scalar* x, Teuchos::ETransp mode) const = 0;
  virtual std::int64_t entries() const = 0;
};

/// The whole inverse, by rank-revealing QR; a generalised one where A is singular.
template <class Scalar>
class DenseInverse final : public Factorization<Scalar> {
 public:
  explicit DenseInverse(const Lines<Scalar>& A) : n_(A.count()) {
    const auto forEntries = [&](const auto& visit) {
      for (Index i = 0; i < A.count(); ++i) {
        for (Offset e = A.start(i); e < A.start(i + 1); ++e) visit(i, A.index(e), A.value(e));
      }
    };
    // The rank is decided on balanced rows and columns, so that units do not pass for singularity.
    std::vector<double> row(n_, 1), column(n_, 1);
    for (int sweep = 0; sweep < 6; ++sweep) {
      std::vector<double> inRow(n_), inColumn(n_);
      forEntries([&](Index i, Index j, const Scalar& a) {
        inRow[i] = std::max(inRow[i], magnitude(a) * row[i] * column[j]);
        inColumn[j] = std::max(inColumn[j], magnitude(a) * row[i] * column[j]);
      });
      for (Offset p = 0; p < n_; ++p) {
        if (inRow[p] > 0) row[p] = bounded(row[p] / std::sqrt(inRow[p]));
        if (inColumn[p] > 0) column[p] = bounded(column[p] / std::sqrt(inColumn[p]));
      }
    }
    std::vector<Scalar> dense(n_ * n_, Scalar(0));
    forEntries([&](Index i, Index j, const Scalar& a) {
      dense[j * n_ + i] = times(a, row[i], column[j]);
    });
    if (n_ > 0)
      inverse_ = pseudoInverse(std::move(dense), A.count(),
                               static_cast<Real<Scalar>>(noiseLevel<Scalar>()));
    for (Offset e = 0; e < n_ * n_; ++e)
      inverse_[e] = times(inverse_[e], column[e % n_], row[e / n_]);
  }

  void solve(const Scalar* b, Scalar* x, Teuchos::ETransp mode) const override {
    std::fill_n(x, n_, Scalar(0));
    for (Offset j = 0; j < n_; ++j) {
      const Scalar* const a = &inverse_[j * n_];
      if (mode == Teuchos::NO_TRANS) {
        for (Offset i = 0; i < n_; ++i) x[i] += a[i] * b[j];
      } else {
        for (Offset i = 0; i < n_; ++i)
          x[j] += (mode == Teuchos::TRANS ? a[i] : conjugate(a[i])) * b[i];
      }
    }
  }
  std::int64_t entries() const override { return static_cast<std::int64_t>(inverse_.size()); }

 private:
  Offset n_;
  std::vector<Scalar> inverse_;  ///< By columns.
};

}  // namespace Ifpack2RSAI
