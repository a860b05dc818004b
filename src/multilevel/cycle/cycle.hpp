#pragma once

#include "multilevel/cycle/visits.hpp"
#include "tpetra/chain.hpp"

namespace Ifpack2RSAI {

/// The operator `first`, if there is one, and then the R of each basis.
template <class Crs>
auto intoBases(const std::vector<Transfers<Crs>>& bases,
               const Teuchos::RCP<const Crs>& first = {}) {
  std::vector<Teuchos::RCP<const OperatorOf<Crs>>> factors;
  if (!first.is_null()) factors.push_back(first);
  for (const Transfers<Crs>& basis : bases) factors.push_back(basis.R);
  return factors;
}

/// The way back, which ends with `last`.
template <class Crs>
auto outOfBases(const std::vector<Transfers<Crs>>& bases,
                const Teuchos::RCP<const Crs>& last = {}) {
  std::vector<Teuchos::RCP<const OperatorOf<Crs>>> factors;
  for (auto basis = bases.rbegin(); basis != bases.rend(); ++basis) factors.push_back(basis->P);
  if (!last.is_null()) factors.push_back(last);
  return factors;
}

/// A W-cycle that turns into a V-cycle. It smooths once before and once after the coarse
/// correction. It works in the basis of the finest stage.
///
/// Smoothing on one side alone takes half as many iterations again, and a plain V-cycle a third
/// more, so neither is quicker. Single precision would save only a thirtieth of set-up plus solve.
template <class Crs>
class Cycle final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Vectors = VectorsOf<Crs>;

  explicit Cycle(const Stages<Crs>& stages)
      : Operator<Crs>(stages.front().A->getRowMap(), stages.front().A->getRowMap()) {
    const std::vector<int> visits = visitsOf(stages);
    for (std::size_t l = 0; l < stages.size(); ++l) {
      Step& step = steps_.emplace_back();
      step.A = Multiplier<Crs>(stages[l].A);
      step.M = Chain<Crs>::of(stages[l].inverse.M);
      step.visits = visits[l];
      if (l + 1 == stages.size()) break;
      const auto& bases = stages[l + 1].bases;
      step.R = Teuchos::rcp(new Chain<Crs>(intoBases(bases, stages[l].transfers->R), 1));
      step.P = Teuchos::rcp(new Chain<Crs>(outOfBases(bases, stages[l].transfers->P), 1));
    }
  }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    const bool isDirect = alpha == SC(1) && beta == SC(0);
    Vectors& x = isDirect ? Y : steps_.front().x.on(this->getRangeMap(), X.getNumVectors());
    ProductQueue<ScalarOf<Crs>> queue;
    visit(0, X, x, mode, true, &queue);
    if constexpr (isGpu) queue.flush();
    if (!isDirect) Y.update(alpha, x, beta);
  }

  void describe(Teuchos::FancyOStream& out, Teuchos::EVerbosityLevel level) const override {
    for (const Step& step : steps_) step.M->describe(out, level);
  }

 private:
  struct Step {
    Multiplier<Crs> A;
    Teuchos::RCP<const Chain<Crs>> M, R, P;
    int visits = 1;
    mutable WorkVectors<Vectors> r, b, x;
  };

  // In the transpose of a cycle, R and P change places.
  void visit(std::size_t l, const Vectors& b, Vectors& x, Teuchos::ETransp mode, bool isZero,
             ProductQueue<ScalarOf<Crs>>* queue) const {
    const Step& step = steps_[l];
    if (l + 1 == steps_.size()) return step.M->apply(b, x, mode, SC(1), SC(0), queue);
    const Step& below = steps_[l + 1];
    const std::size_t count = b.getNumVectors();
    Vectors& r = step.r.on(step.A->getRangeMap(), count);
    Vectors& coarseB = below.b.on(below.A->getRangeMap(), count);
    Vectors& coarseX = below.x.on(below.A->getRangeMap(), count);
    const auto residual = [&]() -> const Vectors& {
      step.A.apply(x, r, mode, SC(-1), SC(1), b, queue);
      return r;
    };
    step.M->apply(isZero ? b : residual(), x, mode, SC(1), SC(isZero ? 0 : 1), queue);
    (mode == Teuchos::NO_TRANS ? step.R : step.P)
        ->apply(residual(), coarseB, mode, SC(1), SC(0), queue);
    for (int v = 0; v < below.visits; ++v) visit(l + 1, coarseB, coarseX, mode, v == 0, queue);
    (mode == Teuchos::NO_TRANS ? step.P : step.R)->apply(coarseX, x, mode, SC(1), SC(1), queue);
    step.M->apply(residual(), x, mode, SC(1), SC(1), queue);
  }

  std::vector<Step> steps_;
};

/// What the stages give for the matrix that the finest came from.
template <class Crs>
Teuchos::RCP<const OperatorOf<Crs>> preconditionerOf(const Stages<Crs>& stages) {
  const Stage<Crs>& finest = stages.front();
  Teuchos::RCP<const OperatorOf<Crs>> inner = Chain<Crs>::of(finest.inverse.M);
  if (stages.size() > 1) inner = Teuchos::rcp(new Cycle<Crs>(stages));
  if (finest.bases.empty()) return inner;
  auto factors = intoBases(finest.bases);
  factors.push_back(inner);
  for (const auto& factor : outOfBases(finest.bases)) factors.push_back(factor);
  return Teuchos::rcp(new Chain<Crs>(factors, 1));
}

}  // namespace Ifpack2RSAI
