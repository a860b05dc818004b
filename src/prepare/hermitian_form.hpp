#pragma once

#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>

#include "sparse/square_matrix.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

/// Why a matrix is not symmetric and definite. The same on every rank.
struct Defect {
  enum Kind { asymmetry, diagonal, curvature } kind;
  GlobalIndex row;

  std::string text() const {
    const std::string where = "global row " + std::to_string(row);
    if (kind == asymmetry)
      return "A is not symmetric (or Hermitian): " + where + " differs from its column";
    return "A is symmetric but not definite: " +
           (kind == diagonal
                ? "the diagonal entry of " + where + " is zero, or has another sign than the others"
                : "x^H A x changes sign near " + where);
  }

  /// All ranks must call it, or else together().
  [[noreturn]] void refuse(const std::string& who) const {
    throw Shared<std::invalid_argument>(
        who + " needs a symmetric, definite matrix. " + text() +
        ". Use RSAI, or MLRSAI with its defaults, and BiCGStab or GMRES.");
  }
};

/// For rows that are those of a Hermitian matrix. Collective.
template <class Scalar>
SquareMatrix<Scalar> hermitianMatrixOf(const DistributedRows<Scalar>& A) {
  return {A.columns, A.rows, conjugated(A.rows)};
}

/// A hash of the entries, in which those above the diagonal cancel their mirror images.
template <class Scalar>
std::uint64_t asymmetryHash(const Lines<Scalar>& rows, const GlobalIndices& globalOf) {
  using Bits = std::uint64_t;
  return sumOf<Bits>(
      "symmetry::hash", rows.count(), KOKKOS_LAMBDA(Index r) {
        const auto mixed = [](Bits bits, Bits more) {
          bits = (bits ^ more) * 0x9E3779B97F4A7C15U;
          return bits ^ bits >> 32;
        };
        const auto bitsOf = [](double x) {
          Bits bits = 0;
          x += 0.0;  // Of the two zeros, the positive one.
          memcpy(&bits, &x, sizeof bits);
          return bits;
        };
        const Line<Scalar> row = rows[r];
        const GlobalIndex i = globalOf(r);
        Bits ofRow = 0;
        for (Index t = 0; t < row.length; ++t) {
          const GlobalIndex j = globalOf(row.index[t]);
          Bits hash =
              mixed(mixed(min(i, j) * 0x100000001B3U, max(i, j)), bitsOf(realPart(row.value[t])));
          if (isComplex<Scalar>) {
            const double imaginary = imaginaryPart(row.value[t]);
            hash = mixed(hash, bitsOf(i < j ? imaginary : -imaginary));
            ofRow += i == j && imaginary != 0 ? hash : 0;
          }
          ofRow += mixed(hash, 1) * static_cast<Bits>((i < j ? 1 : 0) - (j < i ? 1 : 0));
        }
        return ofRow;
      });
}

/// As squareMatrixOf(), but a matrix that is Hermitian to the last bit is not transposed.
/// Collective.
template <class Scalar>
SquareMatrix<Scalar> maybeHermitianMatrixOf(const DistributedRows<Scalar>& A) {
  std::uint64_t hash = asymmetryHash(A.rows, A.columns.indices());
  sumInPlace(A.columns.comm(), hash);
  return hash == 0 ? hermitianMatrixOf(A) : squareMatrixOf(A);
}

template <class Scalar>
struct HermitianForm {
  std::optional<SquareMatrix<Scalar>> A;  ///< None if it is not symmetric.
  double sign = 1;                        ///< Of its diagonal.
  std::optional<Defect> defect;
};

/// (A + A^H) / 2, without the couplings of the unknowns whose `root` is 0.
template <class Scalar>
Lines<Scalar> hermitianPartOf(const SquareLines<Scalar>& A, const Array<double>& root) {
  const auto boundOf = KOKKOS_LAMBDA(Index i) { return A.mostNeighbours(i); };
  return writtenLines<Scalar>(
      "hermitian", A.rows.count(), boundOf, KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
        bool lacksDiagonal = A.diagonal(i) != Scalar(0);
        A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
          if (lacksDiagonal && A.globalOf(j) > A.globalOf(i)) {
            row.add(i, Scalar(realPart(A.diagonal(i))));
            lacksDiagonal = false;
          }
          const Scalar mean = times(out, 0.5) + times(conjugate(in), 0.5);
          if (root(i) > 0 && root(j) > 0 && mean != Scalar(0)) row.add(j, mean);
        });
        if (lacksDiagonal) row.add(i, Scalar(realPart(A.diagonal(i))));
      });
}

/// The Hermitian matrix that A stands for. Applications leave two kinds of asymmetry: rounding, and
/// the column of an unknown that they fixed by clearing its row. Collective.
template <class Scalar>
HermitianForm<Scalar> hermitianFormOf(const SquareMatrix<Scalar>& matrix) {
  // Relative to the diagonal. It allows for entries that were once written with seven digits.
  constexpr double rounding = isDouble<Scalar> ? 1e-6 : 1e-5;
  const SquareLines<Scalar>& A = matrix;
  const Index count = matrix.count();
  // sqrt |a_ii|, and 0 for an unknown that is fixed.
  const auto root = allocate<double>("symmetry::root", matrix.numbering.size());
  forEach(
      "symmetry::fixed", count, KOKKOS_LAMBDA(Index i) {
        const bool isFixed = A.rows[i].length == (A.diagonal(i) == Scalar(0) ? 0 : 1);
        root(i) = isFixed ? 0 : std::sqrt(max<double>(magnitude(A.diagonal(i)), 1e-310));
      });
  matrix.halo.update(root);

  const auto isInexact = filled("symmetry::isInexact", 1, 0);
  const auto asymmetric = firstWhere(
      "symmetry::compare", matrix.numbering, KOKKOS_LAMBDA(Index i) {
        const Line<Scalar> row = A.rows[i], column = A.columns[i];
        if (row.value == column.value) return false;
        Index t = 0;
        while (t < min(row.length, column.length) && row.index[t] == column.index[t] &&
               row.value[t] == conjugate(column.value[t]))
          ++t;
        if (t == max(row.length, column.length)) return false;
        if (isInexact(0) == 0) isInexact(0) = 1;
        bool differs = std::abs(imaginaryPart(A.diagonal(i))) > rounding * magnitude(A.diagonal(i));
        A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
          const double unit = max<double>(root(i) * root(j), magnitude(out));
          differs |= root(i) > 0 && root(j) > 0 && magnitude(out - conjugate(in)) > rounding * unit;
        });
        return differs;
      });
  if (asymmetric) return {std::nullopt, 1, Defect{Defect::asymmetry, *asymmetric}};

  // The row of a fixed unknown may have either sign, so the coupled rows decide.
  using Counts = Several<Sum<std::int64_t>, 3>;
  auto counts = totalOf<Counts>(
      "symmetry::count", count, KOKKOS_LAMBDA(Index i, Counts & total) {
        const bool isNegative = realPart(A.diagonal(i)) < 0;
        total.join({{{root(i) > 0}, {isNegative}, {root(i) > 0 && isNegative}}});
      });
  counts.reduceOverRanks(matrix.comm(), Teuchos::REDUCE_SUM);
  const std::int64_t coupled = counts.each[0].value, negative = counts.each[1].value,
                     both = counts.each[2].value;
  const double sign = (coupled > 0 ? 2 * both > coupled : 2 * negative > matrix.n) ? -1 : 1;
  const auto wrongSign = firstWhere(
      "symmetry::signs", matrix.numbering, KOKKOS_LAMBDA(Index i) {
        const double diagonal = sign * realPart(A.diagonal(i));
        return root(i) > 0 ? diagonal <= 0 : diagonal < 0 && coupled == 0;
      });

  HermitianForm<Scalar> form{matrix, sign, {}};
  if (wrongSign) form.defect = {Defect::diagonal, *wrongSign};
  if (onAnyRank(matrix.comm(), valueAt(isInexact, 0) != 0)) {
    form.A = hermitianMatrixOf<Scalar>({hermitianPartOf(A, root), matrix.numbering});
  } else {
    form.A->columns = conjugated(A.rows);
  }
  return form;
}

}  // namespace Ifpack2RSAI
