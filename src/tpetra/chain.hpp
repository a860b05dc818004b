#pragma once

#include "tpetra/multiplier.hpp"

namespace Ifpack2RSAI {

/// A real weight times a product of operators, of which the first is applied first.
template <class Crs>
class Chain final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Vectors = VectorsOf<Crs>;

  Chain(const std::vector<Teuchos::RCP<const OperatorOf<Crs>>>& factors, double weight)
      : Operator<Crs>(factors.front()->getDomainMap(), factors.back()->getRangeMap()),
        weight_(static_cast<typename Crs::mag_type>(weight)),
        between_(factors.size()) {
    for (const auto& factor : factors) factors_.emplace_back(factor);
  }

  /// The operator itself, if it is one.
  static Teuchos::RCP<const Chain> of(const Teuchos::RCP<const OperatorOf<Crs>>& op) {
    const auto chain = Teuchos::rcp_dynamic_cast<const Chain>(op);
    return chain.is_null() ? Teuchos::rcp(new const Chain({op}, 1)) : chain;
  }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    apply(X, Y, mode, alpha, beta, nullptr);
  }

  /// Small products may join the queue, which the caller flushes.
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta,
             ProductQueue<ScalarOf<Crs>>* queue) const {
    const bool isPlain = mode == Teuchos::NO_TRANS;
    const Vectors* from = &X;
    for (std::size_t step = 0, last = factors_.size() - 1; step <= last; ++step) {
      const Multiplier<Crs>& factor = factors_[isPlain ? step : last - step];
      if (step == last) return factor.apply(*from, Y, mode, weight_ * alpha, beta, Y, queue);
      Vectors& to = between_[step].on(isPlain ? factor->getRangeMap() : factor->getDomainMap(),
                                      X.getNumVectors());
      factor.apply(*from, to, mode, queue);
      from = &to;
    }
  }

  void describe(Teuchos::FancyOStream& out, Teuchos::EVerbosityLevel level) const override {
    factors_.front()->describe(out, level);
  }

 private:
  SC weight_;
  std::vector<Multiplier<Crs>> factors_;
  mutable std::vector<WorkVectors<Vectors>> between_;
};

}  // namespace Ifpack2RSAI
