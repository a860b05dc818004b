#pragma once

#include "multilevel/coarse/factorization.hpp"
#include "multilevel/level.hpp"
#include "tpetra/multiplier.hpp"

namespace Ifpack2RSAI {

/// Solves with factors that the host of one rank holds. The map has no rows on the others.
template <class Crs>
class HostSolve final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Vectors = VectorsOf<Crs>;

  HostSolve(const MapPointer<Crs>& map, std::unique_ptr<const Factorization<ScalarOf<Crs>>> factors)
      : Operator<Crs>(map, map), factors_(std::move(factors)) {}

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    // The caller may hold a view of X on the device, so the host gets a copy.
    Vectors &b = b_.on(this->getRangeMap(), X.getNumVectors()),
            &x = x_.on(this->getRangeMap(), X.getNumVectors());
    if (isGpu) Tpetra::deep_copy(b, X);
    {
      const auto in = (isGpu ? b : X).getLocalViewHost(Tpetra::Access::ReadOnly);
      const auto out = x.getLocalViewHost(Tpetra::Access::OverwriteAll);
      for (std::size_t c = 0; c < X.getNumVectors() && in.extent(0) > 0; ++c)
        factors_->solve(&in(0, c), &out(0, c), mode);
    }
    Y.update(alpha, x, beta);
  }

 private:
  std::unique_ptr<const Factorization<ScalarOf<Crs>>> factors_;
  mutable WorkVectors<Vectors> b_, x_;
};

/// Imports b to the map of an operator that lies on one rank, applies that, and imports x back.
template <class Crs>
class Gathered final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Vectors = VectorsOf<Crs>;

  /// Collective.
  Gathered(const MapPointer<Crs>& map, const Teuchos::RCP<const OperatorOf<Crs>>& op)
      : Operator<Crs>(map, map),
        op_(op),
        gather_(map, op->getRangeMap()),
        scatter_(op->getRangeMap(), map) {}

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    const std::size_t count = X.getNumVectors();
    Vectors &b = b_.on(op_->getRangeMap(), count), &x = x_.on(op_->getRangeMap(), count),
            &spread = spread_.on(this->getRangeMap(), count);
    b.doImport(X, gather_, Tpetra::INSERT);
    op_.apply(b, x, mode);
    spread.doImport(x, scatter_, Tpetra::INSERT);
    Y.update(alpha, spread, beta);
  }

 private:
  Multiplier<Crs> op_;
  typename Crs::import_type gather_, scatter_;
  mutable WorkVectors<Vectors> b_, x_, spread_;
};

/// All n^2 entries of the inverse.
template <class Scalar>
Lines<Scalar> wholeInverse(const Factorization<Scalar>* factors, Index n) {
  GrowingLines<Scalar> rows;
  std::vector<Scalar> unit(n), row(n);
  for (Index i = 0; i < n; ++i, rows.endLine()) {
    unit[i] = Scalar(1);
    factors->solve(unit.data(), row.data(), Teuchos::TRANS);
    unit[i] = Scalar(0);
    for (Index j = 0; j < n; ++j) rows.add(j, row[j]);
  }
  return rows.onDevice();
}

/// The inverse of a level, from factors that rank 0 has. On a GPU, dense factors become a matrix
/// there, so that a cycle makes no copy to the host. Collective.
template <class Crs>
Teuchos::RCP<const OperatorOf<Crs>> solveOnRoot(
    const Level<Crs>& level, std::unique_ptr<const Factorization<ScalarOf<Crs>>> factors,
    bool isDense) {
  const Comm& comm = level.lines.comm();
  const MapPointer<Crs> map = level.A->getRowMap();
  MapPointer<Crs> onRoot = map;
  const bool isSpread = onAnyRank(comm, comm.getRank() > 0 && level.lines.count() > 0);
  if (isSpread) {
    std::vector<typename Crs::global_ordinal_type> own(level.lines.count());
    for (Index l = 0; l < level.lines.count(); ++l) own[l] = map->getGlobalElement(l);
    const auto all = gatherOnRoot(comm, own);
    onRoot = mapOf<Crs>(all, *map);
  }
  Teuchos::RCP<const OperatorOf<Crs>> op;
  if (isGpu && isDense) {
    const auto n = static_cast<Index>(compat::localSize(*onRoot));
    op = assembled<Crs>(DetachedRows<ScalarOf<Crs>>{wholeInverse(factors.get(), n), {}}, onRoot,
                        onRoot);
  } else {
    op = Teuchos::rcp(new HostSolve<Crs>(onRoot, std::move(factors)));
  }
  if (isSpread) op = Teuchos::rcp(new Gathered<Crs>(map, op));
  return op;
}

}  // namespace Ifpack2RSAI
