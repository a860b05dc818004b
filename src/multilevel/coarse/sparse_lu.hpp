#pragma once

#include <memory>

#include "multilevel/coarse/factorization.hpp"

namespace Ifpack2RSAI {

/// What a factorisation may cost, as foretold by its pattern. Pivoting may double the entries.
struct LuBudget {
  double entries = 0;
  double flops = 0;
};

/// Whether this Trilinos has Amesos2, whose KLU2 sparseLU() calls.
bool hasSparseLU();

struct LuReport {
  enum Outcome { factored, tooLarge, singular } outcome = tooLarge;
  /// What factors that are too large would at least have, and cost.
  double entries = 0, flops = 0;
  double flopsDone = 0;
};

template <class Scalar>
struct SparseLu {
  std::unique_ptr<const Factorization<Scalar>> factors;  ///< Null unless they were had.
  LuReport report;
};

template <class Scalar>
SparseLu<Scalar> sparseLU(const Lines<Scalar>& A, const LuBudget& budget);

}  // namespace Ifpack2RSAI
