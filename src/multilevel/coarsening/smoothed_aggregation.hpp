#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/coarsening/jacobi_prolongator.hpp"

namespace Ifpack2RSAI {

/// Vanek, Mandel and Brezina's method, for a matrix that is symmetric or nearly so: aggregates of
/// nodes, a QR of the near-null space on each, one Jacobi step on P, and R = P^H.
template <class Crs>
class SmoothedAggregation final : public Coarsening<Crs> {
 public:
  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs&) const override {
    const auto& A = level.lines;
    const auto fine = nodeAggregatesOf(A, level.unknowns);
    const auto P0 = tentativeOf(A, fine);
    // The rotations do not count. Two nodes across a thin plate keep five of their six unknowns,
    // and it is the next level that gains.
    const std::int64_t constants = fine.aggregates.count * level.unknowns.blockSize;
    if (!this->shrinks(level, std::min(P0.count, constants))) return std::nullopt;
    const auto P = jacobiProlongator(A, fine, P0, {coarsening::jacobiDamping});
    return transfersBelow(*level.A, P, conjugated(P.rows), P0.coarse);
  }
};

}  // namespace Ifpack2RSAI
