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

 protected:
  using Factors = std::unique_ptr<const Factorization<ScalarOf<Crs>>>;

  /// Only rank 0 needs factors.
  static LevelInverse<Crs> inverseOf(const Level<Crs>& level, Factors factors, bool isDense) {
    LevelInverse<Crs> inverse;
    inverse.statistics.nnzM = sumOverRanks(level.lines.comm(), factors ? factors->entries() : 0);
    inverse.M = solveOnRoot(level, std::move(factors), isDense);
    return inverse;
  }
};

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
    LevelInverse<Crs> inverse = this->inverseOf(level, std::move(factors), true);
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

/// For any matrix: KLU2's factors where they are within the allowance, and else its whole inverse
/// up to so many rows.
template <class Crs>
class LuSolver final : public CoarseSolver<Crs> {
 public:
  explicit LuSolver(std::int64_t mostDenseRows, const coarse::Allowance& allowance = {},
                    std::int64_t finestEntries = 0)
      : mostDenseRows_(mostDenseRows),
        allowance_(allowance),
        finestEntries_(hasSparseLU() ? static_cast<double>(finestEntries) : 0) {}

  std::optional<LevelInverse<Crs>> build(const Level<Crs>& level) const override {
    const auto& A = level.lines;
    const bool isSparse = A.nnz > 0 && A.nnz <= coarse::mostGathered &&
                          static_cast<double>(A.nnz) <= allowance_.entries * finestEntries_;
    if (A.n > mostDenseRows_ && !isSparse) return std::nullopt;
    const auto whole = wholeOnRoot(A);
    typename CoarseSolver<Crs>::Factors factors;
    const bool isRoot = A.comm().getRank() == 0;
    const double entries = finestEntries_ / std::max(1.0, A.comm().getSize() / coarse::fewRanks);
    // A GPU applies a dense inverse itself, and would wait for the host's sparse factors.
    if (isRoot && isSparse && !(isGpu && A.n <= mostDenseRows_))
      factors = sparseLU(whole, {allowance_.fill * entries, allowance_.flops * entries});
    const bool isDense = !onAnyRank(A.comm(), factors != nullptr);
    if (isDense && A.n > mostDenseRows_) return std::nullopt;
    if (isDense && isRoot) factors = std::make_unique<DenseInverse<ScalarOf<Crs>>>(whole);
    return this->inverseOf(level, std::move(factors), isDense);
  }

 private:
  std::int64_t mostDenseRows_;
  coarse::Allowance allowance_;
  double finestEntries_;
};

}  // namespace Ifpack2RSAI
