#pragma once

#include <Teuchos_CommHelpers.hpp>
#include <Teuchos_DefaultSerialComm.hpp>

#include "column/gelsy.hpp"
#include "prepare/dense_split.hpp"
#include "tpetra/assembly.hpp"
#include "tpetra/work_vectors.hpp"

namespace Ifpack2RSAI {

/// Joins the split-off lines back: for A = A0 + U V^T and M near the inverse of A0, the
/// Sherman-Morrison-Woodbury formula gives (I - Z S^-1 V^T) M, with Z = M U and S = I + V^T Z.
///
/// All that is as long as a vector stays in Tpetra's local products. Only the few sums for each
/// column come to the host, for one reduction.
template <class Crs>
class Woodbury final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = typename Crs::impl_scalar_type;
  using Vectors = VectorsOf<Crs>;

  /// Collective, as is apply().
  Woodbury(const Teuchos::RCP<const Crs>& M, const LowRankPart<Scalar>& part)
      : Operator<Crs>(M->getDomainMap(), M->getRangeMap()),
        M_(M),
        rank_(part.rank),
        terms_(localMap(rank_)),
        Vt_(transposeOf(part.V)) {
    std::vector<Scalar> S;
    ThinMatrix<Scalar> Z;
    Vectors u(M->getDomainMap(), 1);
    Vectors z(M->getRangeMap(), 1);
    for (Index t = 0; t < rank_; ++t) {
      setToColumn(part.U, t, u);
      M->apply(u, z);
      project(*Vt_, z);
      S.insert(S.end(), sums_.begin(), sums_.end());
      S[t * rank_ + t] += Scalar(1);
      const auto values = z.getLocalViewHost(Tpetra::Access::ReadOnly);
      for (Index i = 0; i < static_cast<Index>(values.extent(0)); ++i) {
        if (values(i, 0) != Scalar(0)) Z.push_back({i, t, values(i, 0)});
      }
    }
    Zt_ = transposeOf(Z);
    // S is singular when A is.
    inverseS_ = pseudoInverse(std::move(S), rank_);
    if constexpr (isComplex<Scalar>) {
      for (auto& entry : Z) entry.value = conjugate(entry.value);
      Zh_ = transposeOf(Z);
    }
  }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    Vectors& work = work_.on(M_->getRangeMap(), X.getNumVectors());
    if (mode == Teuchos::NO_TRANS) {
      M_->apply(X, work);
      correct(work, *Vt_, *Zt_, mode);
      Y.update(alpha, work, beta);
    } else {
      Tpetra::deep_copy(work, X);
      correct(work, isComplex<Scalar> && mode == Teuchos::CONJ_TRANS ? *Zh_ : *Zt_, *Vt_, mode);
      M_->apply(work, Y, mode, alpha, beta);
    }
  }

  void describe(Teuchos::FancyOStream& out, Teuchos::EVerbosityLevel level) const override {
    M_->describe(out, level);
  }

 private:
  using Map = typename Crs::map_type;

  static Teuchos::RCP<const Map> localMap(Index size) {
    return Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::SerialComm<int>())));
  }

  Teuchos::RCP<const Crs> transposeOf(ThinMatrix<Scalar> W) const {
    std::stable_sort(W.begin(), W.end(), [](const auto& a, const auto& b) {
      return std::tie(a.column, a.row) < std::tie(b.column, b.row);
    });
    GrowingLines<Scalar> rows;
    auto entry = W.begin();
    for (Index t = 0; t < rank_; ++t) {
      for (; entry != W.end() && entry->column == t; ++entry) rows.add(entry->row, entry->value);
      rows.endLine();
    }
    const auto length = static_cast<Index>(compat::localSize(*M_->getRangeMap()));
    const auto columns = localMap(length);
    return Teuchos::rcp(new Crs(localMatrixOf<Crs>(withRepeatsSummed(rows.onDevice()), length),
                                terms_, columns, columns, terms_));
  }

  static void setToColumn(const ThinMatrix<Scalar>& U, Index t, Vectors& u) {
    u.putScalar(SC(0));
    const auto values = u.getLocalViewHost(Tpetra::Access::ReadWrite);
    for (const auto& entry : U) {
      if (entry.column == t) values(entry.row, 0) += entry.value;
    }
  }

  // Sets sums_ to W X, by columns.
  void project(const Crs& W, const Vectors& X) const {
    const std::size_t count = X.getNumVectors();
    Vectors& own = small_.on(terms_, count);
    W.localApply(X, own);
    ownSums_.resize(rank_ * count);
    sums_.resize(rank_ * count);
    const auto values = own.getLocalViewHost(Tpetra::Access::ReadOnly);
    for (std::size_t e = 0; e < sums_.size(); ++e) ownSums_[e] = values(e % rank_, e / rank_);
    using Part = Real<Scalar>;
    Teuchos::reduceAll(*M_->getComm(), Teuchos::REDUCE_SUM,
                       static_cast<int>(sums_.size()) * (isComplex<Scalar> ? 2 : 1),
                       reinterpret_cast<const Part*>(ownSums_.data()),
                       reinterpret_cast<Part*>(sums_.data()));
  }

  // X -= op(out) op(S^-1) in X.
  void correct(Vectors& X, const Crs& in, const Crs& out, Teuchos::ETransp mode) const {
    project(in, X);
    Vectors& weights = small_.on(terms_, X.getNumVectors());
    {
      const auto w = weights.getLocalViewHost(Tpetra::Access::OverwriteAll);
      for (std::size_t column = 0; column < X.getNumVectors(); ++column) {
        for (Index i = 0; i < rank_; ++i) {
          w(i, column) = Scalar(0);
          for (Index j = 0; j < rank_; ++j)
            w(i, column) += inverseS(i, j, mode) * sums_[column * rank_ + j];
        }
      }
    }
    out.localApply(weights, X, mode == Teuchos::CONJ_TRANS ? mode : Teuchos::TRANS, SC(-1), SC(1));
  }

  Scalar inverseS(Index i, Index j, Teuchos::ETransp mode) const {
    if (mode == Teuchos::NO_TRANS) return inverseS_[j * rank_ + i];
    const Scalar s = inverseS_[i * rank_ + j];
    return mode == Teuchos::CONJ_TRANS ? conjugate(s) : s;
  }

  Teuchos::RCP<const Crs> M_;
  Index rank_;
  Teuchos::RCP<const Map> terms_;
  Teuchos::RCP<const Crs> Vt_;  ///< This rank's part of V^T. Likewise Z^T and Z^H.
  Teuchos::RCP<const Crs> Zt_;
  Teuchos::RCP<const Crs> Zh_;
  std::vector<Scalar> inverseS_;  ///< By columns.
  mutable WorkVectors<Vectors> work_;
  mutable WorkVectors<Vectors> small_;
  mutable std::vector<Scalar> ownSums_;
  mutable std::vector<Scalar> sums_;
};

}  // namespace Ifpack2RSAI
