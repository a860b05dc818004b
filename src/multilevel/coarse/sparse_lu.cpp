#include "multilevel/coarse/sparse_lu.hpp"

#include <Ifpack2_config.h>

#include <cstdlib>

#include "core/scalar_types.hpp"

#if defined(HAVE_IFPACK2_AMESOS2) && __has_include(<Amesos2_KLU2_FunctionMap.hpp>)
#define IFPACK2RSAI_HAVE_KLU2
// Amesos2's Solver tells no estimate before it factors, and makes collective calls in each solve.
#include <Teuchos_ScalarTraits.hpp>
// KLU2 relies on the header above.
//
// GCC 12 gives the stores in klu_lsolve a null base when it optimises their induction variables. It
// then takes the function for one without effects, and removes the call.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC push_options
#pragma GCC optimize("no-ivopts")
#include <Amesos2_KLU2_FunctionMap.hpp>
#pragma GCC pop_options
#else
#include <Amesos2_KLU2_FunctionMap.hpp>
#endif
#endif

namespace Ifpack2RSAI {

#ifdef IFPACK2RSAI_HAVE_KLU2
namespace {

/// KLU2 enlarges its factors through this as pivoting fills them, and gives up when it fails.
thread_local double mostBytes = HUGE_VAL;
void* boundedRealloc(void* block, std::size_t bytes) {
  return static_cast<double>(bytes) > mostBytes ? nullptr : std::realloc(block, bytes);
}

/// In double precision, with a complex matrix as a real one of twice the size. KLU2 takes our rows
/// for columns, so it factors the transpose.
template <class Scalar>
class Klu final : public Factorization<Scalar> {
 public:
  explicit Klu(const Lines<Scalar>& A) : n_(parts * A.count()), scale_(n_, 1), work_(n_) {
    KLU2::klu_defaults<double, int>(&common_);
    for (Index i = 0; i < n_; ++i) {
      const Line<Scalar> row = A[i / parts];
      double largest = 0;
      for (Index t = 0; t < row.length; ++t)
        largest = std::max<double>(largest, magnitude(row.value[t]));
      if (largest > 0) scale_[i] = bounded(1 / largest);
      for (Index t = 0; t < row.length; ++t) {
        const Wide<Scalar> a = Wide<Scalar>(row.value[t]) * scale_[i];
        for (Index part = 0; part < parts; ++part) {
          index_.push_back(parts * row.index[t] + part);
          value_.push_back(part == i % parts ? realPart(a)
                                             : (part == 0 ? 1 : -1) * imaginaryPart(a));
        }
      }
      start_.push_back(static_cast<int>(index_.size()));
    }
  }
  Klu(const Klu&) = delete;
  Klu& operator=(const Klu&) = delete;
  ~Klu() override { release(); }

  /// AMD's order foretells the fill while the pivots stay on the diagonal. Where they leave it and
  /// the factors grow far beyond that, COLAMD's is tried, which allows for any pivots.
  LuReport factor(const LuBudget& budget) {
    constexpr double blocks = parts * parts, mostOverForetold = 3;
    // The search for a block triangular form is quick, but for a few matrices.
    common_.maxwork = 50;
    common_.realloc_memory = boundedRealloc;
    if (!analyse(amd)) return {};
    const double entries = symbolic_->lnz + symbolic_->unz,
                 flops = std::max(symbolic_->est_flops, 1.0);
    LuReport report{LuReport::tooLarge, entries / blocks, flops / blocks / parts};
    if (report.entries > budget.entries || report.flops > budget.flops) return report;

    // The flops grow as the square of the fill.
    const auto flopsAt = [&](double fill) {
      return flops / blocks / parts * squared(fill / entries);
    };
    const double most = std::min(2 * blocks * budget.entries,
                                 entries * std::max(2.0, std::sqrt(budget.flops / report.flops)));
    const double first = std::min(most, mostOverForetold * entries);
    if (!factorWithin(first)) {
      report = {LuReport::tooLarge, most / blocks, flopsAt(most), flopsAt(first) + flopsAt(most)};
      if (!analyse(colamd) || !factorWithin(most)) return report;
      report.flopsDone = flopsAt(first);
    }
    const bool isRegular = numeric_ != nullptr && common_.status == 0 && solvesForAnyB();
    report.outcome = isRegular ? LuReport::factored : LuReport::singular;
    report.flopsDone +=
        flopsAt(isRegular ? blocks * static_cast<double>(this->entries()) : entries);
    start_ = index_ = {};
    value_ = {};
    return report;
  }

  void solve(const Scalar* b, Scalar* x, Teuchos::ETransp mode) const override {
    // The transpose of the real matrix stands for the adjoint.
    const auto* const in = reinterpret_cast<const Real<Scalar>*>(b);
    const auto signAt = [&](Index i) {
      return mode == Teuchos::TRANS && i % parts == 1 ? -1.0 : 1.0;
    };
    const bool isPlain = mode == Teuchos::NO_TRANS;
    for (Index i = 0; i < n_; ++i) work_[i] = in[i] * (isPlain ? scale_[i] : signAt(i));
    if (isPlain) {
      KLU2::klu_tsolve<double, int>(symbolic_, numeric_, n_, 1, work_.data(), &common_);
    } else {
      KLU2::klu_solve<double, int>(symbolic_, numeric_, n_, 1, work_.data(), &common_);
    }
    for (Index i = 0; i < n_; ++i) {
      reinterpret_cast<Real<Scalar>*>(x)[i] =
          static_cast<Real<Scalar>>(work_[i] * (isPlain ? 1 : signAt(i) * scale_[i]));
    }
  }
  std::int64_t entries() const override {
    return (std::int64_t{numeric_->lnz} + numeric_->unz + numeric_->nzoff - n_) / parts / parts;
  }

 private:
  static constexpr Index parts = isComplex<Scalar> ? 2 : 1;

  enum Ordering { amd = 0, colamd = 1 };

  void release() {
    KLU2::klu_free_numeric<double, int>(&numeric_, &common_);
    KLU2::klu_free_symbolic<double, int>(&symbolic_, &common_);
  }

  bool analyse(Ordering ordering) {
    release();
    common_.ordering = ordering;
    symbolic_ = KLU2::klu_analyze<double, int>(n_, start_.data(), index_.data(), &common_);
    return symbolic_ != nullptr;
  }

  // False if the factors outgrow that many entries, or the memory.
  bool factorWithin(double entries) {
    // KLU2 grows by a fifth at a time, and keeps room for some dense columns.
    mostBytes = (sizeof(double) + sizeof(int)) * (1.2 * entries + 8.0 * n_);
    common_.initmem = std::min(10.0, entries / 2 / static_cast<double>(index_.size() + 1));
    numeric_ = KLU2::klu_factor<double, int>(start_.data(), index_.data(), value_.data(), symbolic_,
                                             &common_);
    return common_.status >= 0;
  }

  // Rounding hides the zero pivot of a singular matrix. Then x is so large that rounding it alone
  // would leave a residual the size of b.
  bool solvesForAnyB() {
    for (Index i = 0; i < n_; ++i) work_[i] = pseudoRandom(i);
    KLU2::klu_tsolve<double, int>(symbolic_, numeric_, n_, 1, work_.data(), &common_);
    double worst = 0, terms = 0;
    for (Index i = 0; i < n_; ++i) {
      double residual = -pseudoRandom(i);
      for (int e = start_[i]; e < start_[i + 1]; ++e) {
        residual += value_[e] * work_[index_[e]];
        terms += std::abs(value_[e] * work_[index_[e]]);
      }
      worst = std::max(worst, std::abs(residual));
    }
    return worst < 0.1 && terms / n_ * std::numeric_limits<Real<Scalar>>::epsilon() < 1e-3;
  }

  Index n_;
  std::vector<int> start_ = {0}, index_;
  std::vector<double> value_, scale_;
  mutable std::vector<double> work_;
  mutable KLU2::klu_common<double, int> common_{};
  KLU2::klu_symbolic<double, int>* symbolic_ = nullptr;
  KLU2::klu_numeric<double, int>* numeric_ = nullptr;
};

}  // namespace

bool hasSparseLU() { return true; }

template <class Scalar>
SparseLu<Scalar> sparseLU(const Lines<Scalar>& A, const LuBudget& budget) {
  auto factors = std::make_unique<Klu<Scalar>>(A);
  const LuReport report = factors->factor(budget);
  return {report.outcome == LuReport::factored ? std::move(factors) : nullptr, report};
}

#else

bool hasSparseLU() { return false; }

template <class Scalar>
SparseLu<Scalar> sparseLU(const Lines<Scalar>&, const LuBudget&) {
  return {};
}

#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define INSTANTIATE(Scalar) \
  template SparseLu<Scalar> sparseLU(const Lines<Scalar>&, const LuBudget&);
// NOLINTEND(bugprone-macro-parentheses)
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
