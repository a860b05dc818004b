#pragma once

#include <optional>

#include "inverse/build_inverse.hpp"
#include "inverse/summaries.hpp"
#include "sparse/phase.hpp"
#include "tpetra/tpetra_assembly.hpp"
#include "tpetra/tpetra_reader.hpp"
#include "tpetra/woodbury.hpp"

namespace Ifpack2RSAI {

/// The approximate inverse of one matrix after another, all with the same domain and range maps.
/// It owns what a set-up passes on to the next. All members that take a matrix or vectors are
/// collective.
template <class RowMatrix, class Crs>
class TpetraInverse {
 public:
  using SC = typename Crs::scalar_type;
  using Map = typename Crs::map_type;
  using Vectors = typename Woodbury<Crs>::Vectors;

  explicit TpetraInverse(const RowMatrix& A) {
    const bool mapsDiffer = !areSame(*A.getDomainMap(), *A.getRangeMap());
    range_ = std::make_shared<TpetraOwnership<Map>>(A.getRangeMap(), mapsDiffer);
    domain_ = mapsDiffer ? std::make_shared<TpetraOwnership<Map>>(A.getDomainMap(), true) : range_;
  }

  bool suits(const RowMatrix& A) const {
    return Tpetra::Details::congruent(range_->comm(), *A.getRangeMap()->getComm()) &&
           areSame(*A.getRangeMap(), *range_->map()) && areSame(*A.getDomainMap(), *domain_->map());
  }

  Statistics compute(const RowMatrix& A, const Settings& settings) {
    // The old M goes first, to make room, unless its pattern is wanted.
    M_ = Teuchos::null;
    woodbury_.reset();
    if (settings.initialPattern != InitialPattern::previous) last_.reset();

    Statistics statistics;
    const auto read = [&] {
      const Phase phase("Ifpack2RSAI: read A", statistics.seconds.read);
      return TpetraReader<RowMatrix>(A, range_, domain_).read();
    };
    last_ = buildInverse(read(), settings, last_ ? &*last_ : nullptr, statistics);
    {
      const Phase phase("Ifpack2RSAI: assemble M", statistics.seconds.assemble);
      M_ = assembleCrsMatrix<Crs>(*last_, *range_, *domain_);
      if (last_->split.rank > 0) woodbury_.emplace(M_, last_->split);
      last_->split = {last_->split.rank, {}, {}};
    }
    statistics.plansBuilt = range_->endSetUp() + (domain_ != range_ ? domain_->endSetUp() : 0);
    keepSlowest(range_->comm(), statistics.seconds);
    return statistics;
  }

  const Teuchos::RCP<const Crs>& matrix() const { return M_; }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta) const {
    // Tpetra sees an alias only in one object passed twice.
    if (!X.isConstantStride() || overlap(X, Y)) return applyApart(packed(X), Y, mode, alpha, beta);
    applyApart(X, Y, mode, alpha, beta);
  }

 private:
  // Map::isSameAs takes a short cut on the ranks where the two are one object, and would hang
  // the others.
  static bool areSame(const Map& a, const Map& b) {
    return maxOverRanks(*a.getComm(), a.locallySameAs(b) ? 0LL : 1LL) == 0;
  }

  static bool overlap(const Vectors& X, const Vectors& Y) {
    const auto x = X.getLocalViewDevice(Tpetra::Access::ReadOnly);
    const auto y = Y.getLocalViewDevice(Tpetra::Access::ReadOnly);
    const std::less<> before;
    return before(x.data(), y.data() + y.span()) && before(y.data(), x.data() + x.span());
  }

  static Vectors packed(const Vectors& X) {
    Vectors copy(X.getMap(), X.getNumVectors(), false);
    Tpetra::deep_copy(copy, X);
    return copy;
  }

  void applyApart(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta) const {
    if (!Y.isConstantStride()) {
      Vectors result = packed(Y);
      applyApart(X, result, mode, alpha, beta);
      Tpetra::deep_copy(Y, result);
    } else if (woodbury_) {
      woodbury_->apply(X, Y, mode, alpha, beta);
    } else {
      M_->apply(X, Y, mode, alpha, beta);
    }
  }

  std::shared_ptr<TpetraOwnership<Map>> range_;
  std::shared_ptr<TpetraOwnership<Map>> domain_;
  std::optional<Inverse<typename Crs::impl_scalar_type>> last_;  ///< M_ shares its arrays.
  Teuchos::RCP<const Crs> M_;
  std::optional<Woodbury<Crs>> woodbury_;
};

}  // namespace Ifpack2RSAI
