#pragma once

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "column/gelsy.hpp"
#include "prepare/dense_split.hpp"

namespace Ifpack2RSAI {

/// Joins the split-off lines back: for A = A0 + U V^T and M near the inverse of A0, the
/// Sherman-Morrison-Woodbury formula gives (I - Z S^-1 V^T) M, with Z = M U and S = I + V^T Z.
template <class Crs>
class Woodbury {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = typename Crs::impl_scalar_type;
  using Vectors = Tpetra::MultiVector<SC, typename Crs::local_ordinal_type,
                                      typename Crs::global_ordinal_type, typename Crs::node_type>;

  /// Collective, as is apply().
  Woodbury(const Teuchos::RCP<const Crs>& M, const LowRankPart<Scalar>& part)
      : M_(M), rank_(part.rank), V_(part.V) {
    std::vector<Scalar> S;
    Vectors u(M->getDomainMap(), 1);
    Vectors z(M->getRangeMap(), 1);
    for (Index t = 0; t < rank_; ++t) {
      setToColumn(part.U, t, u);
      M->apply(u, z);
      const auto values = z.getLocalViewHost(Tpetra::Access::ReadOnly);
      for (Index i = 0; i < static_cast<Index>(values.extent(0)); ++i) {
        if (values(i, 0) != Scalar(0)) Z_.push_back({i, t, values(i, 0)});
      }
      std::vector<Scalar> column = project(V_, values, 0, false);
      column[t] += Scalar(1);
      S.insert(S.end(), column.begin(), column.end());
    }
    invert(S);
  }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta) const {
    if (mode == Teuchos::NO_TRANS) {
      Vectors product(Y.getMap(), Y.getNumVectors(), false);
      M_->apply(X, product);
      correct(product, V_, Z_, mode);
      Y.update(alpha, product, beta);
    } else {
      Vectors corrected(X, Teuchos::Copy);
      correct(corrected, Z_, V_, mode);
      M_->apply(corrected, Y, mode, alpha, beta);
    }
  }

 private:
  static void setToColumn(const ThinMatrix<Scalar>& U, Index t, Vectors& u) {
    u.putScalar(SC(0));
    const auto values = u.getLocalViewHost(Tpetra::Access::ReadWrite);
    for (const auto& entry : U) {
      if (entry.column == t) values(entry.row, 0) += entry.value;
    }
  }

  static Scalar conjugateIf(bool wanted, const Scalar& x) { return wanted ? conjugate(x) : x; }

  // W^T x, or W^H x, for one column of x.
  template <class View>
  std::vector<Scalar> project(const ThinMatrix<Scalar>& W, const View& x, std::size_t column,
                              bool conjugated) const {
    std::vector<Scalar> sums(rank_, Scalar(0));
    for (const auto& entry : W) {
      sums[entry.column] += conjugateIf(conjugated, entry.value) * x(entry.row, column);
    }
    auto* const parts = reinterpret_cast<Real<Scalar>*>(sums.data());
    std::vector<double> all(parts, parts + sums.size() * (isComplex<Scalar> ? 2 : 1));
    sumOverRanks(*M_->getComm(), all);
    std::copy(all.begin(), all.end(), parts);
    return sums;
  }

  // The pseudo-inverse, as S is singular when A is.
  void invert(const std::vector<Scalar>& S) {
    std::vector<int> pivots(rank_);
    std::vector<Scalar> work(gelsyWorkSize(rank_));
    std::vector<Real<Scalar>> realWork(2 * pivots.size());
    inverseS_.assign(rank_, std::vector<Scalar>(rank_, Scalar(0)));
    for (Index t = 0; t < rank_; ++t) {
      std::vector<Scalar> factored = S;
      inverseS_[t][t] = Scalar(1);
      gelsy(rank_, rank_, factored.data(), inverseS_[t].data(), pivots.data(), work.data(),
            realWork.data());
    }
  }

  // X -= out op(S^-1) in^T X.
  void correct(Vectors& X, const ThinMatrix<Scalar>& in, const ThinMatrix<Scalar>& out,
               Teuchos::ETransp mode) const {
    const bool conjugated = mode == Teuchos::CONJ_TRANS;
    const auto x = X.getLocalViewHost(Tpetra::Access::ReadWrite);
    for (std::size_t column = 0; column < X.getNumVectors(); ++column) {
      const std::vector<Scalar> projected = project(in, x, column, conjugated);
      std::vector<Scalar> weights(rank_, Scalar(0));
      for (Index i = 0; i < rank_; ++i) {
        for (Index j = 0; j < rank_; ++j) {
          const Scalar s = mode == Teuchos::NO_TRANS ? inverseS_[j][i] : inverseS_[i][j];
          weights[i] += conjugateIf(conjugated, s) * projected[j];
        }
      }
      for (const auto& entry : out) {
        x(entry.row, column) -= conjugateIf(conjugated, entry.value) * weights[entry.column];
      }
    }
  }

  Teuchos::RCP<const Crs> M_;
  Index rank_;
  ThinMatrix<Scalar> V_;
  ThinMatrix<Scalar> Z_;
  std::vector<std::vector<Scalar>> inverseS_;  ///< By columns.
};

}  // namespace Ifpack2RSAI
