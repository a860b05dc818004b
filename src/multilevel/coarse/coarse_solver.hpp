#pragma once

#include "multilevel/coarse/constants.hpp"
#include "multilevel/coarse/dense_cholesky.hpp"
#include "multilevel/coarse/solve_on_root.hpp"
#include "multilevel/coarse/sparse_lu.hpp"
#include "multilevel/coarse/whole_on_root.hpp"
#include "multilevel/smoother/smoother.hpp"

namespace Ifpack2RSAI {

template <class Crs>
class CoarseSolver {
 public:
  virtual ~CoarseSolver() = default;
  /// None for a level that it does not take. Collective.
  virtual std::optional<LevelInverse<Crs>> build(const Level<Crs>& level) const = 0;
};

/// Only rank 0 needs factors. Collective.
template <class Crs>
LevelInverse<Crs> directInverseOf(const Level<Crs>& level,
                                  std::unique_ptr<const Factorization<ScalarOf<Crs>>> factors,
                                  bool isDense) {
  LevelInverse<Crs> inverse;
  inverse.statistics.nnzM = sumOverRanks(level.lines.comm(), factors ? factors->entries() : 0);
  inverse.M = solveOnRoot(level, std::move(factors), isDense);
  return inverse;
}

/// Rank 0 gets the factors, and all get the report. Collective.
template <class Scalar>
SparseLu<Scalar> sparseLuOnRoot(const SquareMatrix<Scalar>& A, const LuBudget& budget) {
  const Lines<Scalar> whole = wholeOnRoot(A);
  SparseLu<Scalar> lu;
  together(A.comm(), [&] {
    if (A.comm().getRank() == 0) lu = sparseLU(whole, budget);
  });
  Teuchos::broadcast(A.comm(), 0, static_cast<int>(sizeof lu.report),
                     reinterpret_cast<char*>(&lu.report));
  return lu;
}

/// For a definite matrix of that sign and of at most so many rows.
template <class Crs>
class CholeskySolver final : public CoarseSolver<Crs> {
 public:
  CholeskySolver(std::int64_t mostRows, double sign) : mostRows_(mostRows), sign_(sign) {}

  std::optional<LevelInverse<Crs>> build(const Level<Crs>& level) const override {
    const auto& A = level.lines;
    if (A.n > mostRows_) return std::nullopt;
    auto factors = std::make_unique<DenseCholesky<ScalarOf<Crs>>>(wholeOnRoot(A), sign_);
    const GlobalIndex place =
        maxOverRanks<GlobalIndex>(A.comm(), factors->indefiniteRow().value_or(noIndex));
    LevelInverse<Crs> inverse = directInverseOf<Crs>(level, std::move(factors), true);
    if (place != noIndex) {
      const GlobalIndex own = place - startsOfRanks(A.comm(), A.count())[A.comm().getRank()];
      inverse.defect = {Defect::curvature,
                        *firstWhere(
                            "findRow", A.numbering, KOKKOS_LAMBDA(Index i) { return i == own; })};
    }
    return inverse;
  }

 private:
  std::int64_t mostRows_;
  double sign_;
};

/// What KLU2 may take for a last level, for each entry of the finest matrix.
struct LuAllowance {
  double entries;  ///< Of the matrix that it factors.
  double fill;
  double flops;
};

/// For any matrix: KLU2's factors where they are within the allowance, and else its whole inverse
/// up to so many rows.
template <class Crs>
class LuSolver final : public CoarseSolver<Crs> {
 public:
  explicit LuSolver(std::int64_t mostDenseRows, const LuAllowance& allowance = {},
                    std::int64_t finestEntries = 0)
      : mostDenseRows_(mostDenseRows),
        allowance_(allowance),
        finestEntries_(hasSparseLU() ? static_cast<double>(finestEntries) : 0) {}

  std::optional<LevelInverse<Crs>> build(const Level<Crs>& level) const override {
    const auto& A = level.lines;
    const bool mayBeDense = A.n <= mostDenseRows_;
    // A GPU applies a dense inverse itself, and would wait for the host's sparse factors.
    if (A.nnz > 0 && A.nnz <= coarse::mostGathered && !(isGpu && mayBeDense) &&
        static_cast<double>(A.nnz) <= allowance_.entries * finestEntries_) {
      const double entries = finestEntries_ / std::max(1.0, A.comm().getSize() / coarse::fewRanks);
      auto lu = sparseLuOnRoot(A, {allowance_.fill * entries, allowance_.flops * entries});
      if (lu.report.outcome == LuReport::factored)
        return directInverseOf(level, std::move(lu.factors), false);
    }
    if (!mayBeDense) return std::nullopt;
    return directInverseOf<Crs>(
        level, std::make_unique<DenseInverse<ScalarOf<Crs>>>(wholeOnRoot(A)), true);
  }

 private:
  std::int64_t mostDenseRows_;
  LuAllowance allowance_;
  double finestEntries_;
};

}  // namespace Ifpack2RSAI
