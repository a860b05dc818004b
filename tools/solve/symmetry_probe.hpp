#pragma once

#include <Tpetra_Vector.hpp>

#include <cmath>
#include <complex>

#include "solve/driver/all_ranks.hpp"
#include "solve/system_checks.hpp"

namespace Ifpack2RSAI::cli {

/// Asks of a matrix, and of its preconditioners, what CG needs. Every call is collective.
///
/// It compares (y, Ax) with (Ay, x) for two random vectors, scaled by the diagonal so that penalty
/// rows do not hide the others. They are 0 in rows that have only a diagonal entry: such a
/// Dirichlet row fixes its unknown, whatever its sign and its column.
template <class Scalar>
class SymmetryProbe {
 public:
  explicit SymmetryProbe(const Teuchos::RCP<const Tpetra::CrsMatrix<Scalar>>& A) : A_(A) {}

  Symmetry symmetryOfA() const {
    bool hasPositive = false;
    bool hasNegative = false;
    bool hasZero = false;
    bool hasNegativeAnywhere = false;
    forEachDiagonal([&](double diagonal, bool isCoupled) {
      hasNegativeAnywhere = hasNegativeAnywhere || diagonal < 0;
      if (isCoupled) (diagonal > 0 ? hasPositive : diagonal < 0 ? hasNegative : hasZero) = true;
    });
    const auto anywhere = [&](bool here) { return holdsOnAnyRank(*A_->getComm(), here); };
    Symmetry symmetry;
    symmetry.isSymmetric = agreesWithItsAdjoint(*A_, -0.5);
    symmetry.looksDefinite = symmetry.isSymmetric && !anywhere(hasZero) &&
                             !(anywhere(hasPositive) && anywhere(hasNegative));
    symmetry.isNegative = symmetry.looksDefinite && anywhere(hasNegativeAnywhere);
    symmetry.hasPositiveCouplings = hasPositiveCouplings();
    return symmetry;
  }

  bool isSymmetricInverse(const Tpetra::Operator<Scalar>& M) const {
    return agreesWithItsAdjoint(M, 0.5);
  }

 private:
  /// In one row of ten, an entry that is over a twentieth of the diagonal has its sign.
  bool hasPositiveCouplings() const {
    std::int64_t own = 0, all = 0;
    forEachRow(*A_, [&](GlobalIndex row, const auto& columns, const auto& values) {
      const std::size_t place = std::find(columns.begin(), columns.end(), row) - columns.begin();
      bool hasOne = false;
      for (std::size_t k = 0; k < columns.size() && place < columns.size(); ++k)
        hasOne = hasOne || (k != place && std::real(values[k] / values[place]) > 0.05);
      own += hasOne ? 1 : 0;
    });
    Teuchos::reduceAll(*A_->getComm(), Teuchos::REDUCE_SUM, 1, &own, &all);
    return 10 * all > static_cast<std::int64_t>(A_->getGlobalNumRows());
  }

  template <class Visit>
  void forEachDiagonal(Visit visit) const {
    forEachRow(*A_, [&](GlobalIndex row, const auto& columns, const auto& values) {
      const auto place = std::find(columns.begin(), columns.end(), row);
      const bool isThere = place != columns.end();
      visit(isThere ? std::real(values[place - columns.begin()]) : 0.0,
            columns.size() > (isThere ? 1U : 0U));
    });
  }

  /// The vectors are scaled by that power of the diagonal.
  bool agreesWithItsAdjoint(const Tpetra::Operator<Scalar>& B, double power) const {
    constexpr double rounding = 1e-10;
    const auto probes = randomVector<Scalar>(A_->getRowMap(), 2);
    {
      const auto x = probes->getDataNonConst(0);
      const auto y = probes->getDataNonConst(1);
      int row = 0;
      forEachDiagonal([&](double diagonal, bool isCoupled) {
        const double scale = !isCoupled      ? 0
                             : diagonal == 0 ? 1
                                             : std::pow(std::abs(diagonal), power);
        x[row] *= scale;
        y[row++] *= scale;
      });
    }
    const auto x = probes->getVector(0);
    const auto y = probes->getVector(1);
    Tpetra::Vector<Scalar> product(A_->getRowMap());
    B.apply(*x, product);
    const Scalar xBx = x->dot(product);
    const Scalar yBx = y->dot(product);
    B.apply(*y, product);
    const Scalar byAdjoint = product.dot(*x);
    return std::abs(yBx - byAdjoint) <= rounding * (std::abs(xBx) + std::abs(yBx));
  }

  Teuchos::RCP<const Tpetra::CrsMatrix<Scalar>> A_;
};

}  // namespace Ifpack2RSAI::cli
