#pragma once

#include <Teuchos_LAPACK.hpp>

#include "prepare/hermitian_form.hpp"
#include "sparse/vectors.hpp"
#include "tpetra/multiplier.hpp"

namespace Ifpack2RSAI {

struct Spectrum {
  double largest = 0;            ///< An estimate from below.
  std::optional<Defect> defect;  ///< Where a negative eigenvalue showed.
};

/// Of G A adjoint, by that many steps of Lanczos' method in the form of CG. Collective.
template <class Crs>
Spectrum spectrumOf(const Multiplier<Crs>& G, const Multiplier<Crs>& A,
                    const Multiplier<Crs>& adjoint, const Numbering& numbering, int steps) {
  using SC = typename Crs::scalar_type;
  using Size = typename Crs::mag_type;
  using Vector = Tpetra::Vector<SC, typename Crs::local_ordinal_type,
                                typename Crs::global_ordinal_type, typename Crs::node_type>;
  Vector r(G->getRangeMap(), false), p(G->getRangeMap()), x(G->getRangeMap(), false),
      y(G->getRangeMap(), false);
  const GlobalIndices globalOf = numbering.ownership().indices;
  assign(
      r, KOKKOS_LAMBDA(Index i) { return static_cast<Size>(pseudoRandom(globalOf(i)) - 0.5); });
  std::vector<double> diagonal, beside;
  bool isIndefinite = false;
  const auto dot = [](const Vector& a, const Vector& b) -> double { return realPart(a.dot(b)); };
  const double first = dot(r, r), rounding = std::sqrt(std::numeric_limits<Size>::epsilon());
  double squares = first, beta = 0, alpha = 1;
  for (int step = 0; step < steps && squares > rounding * first; ++step) {
    p.update(SC(1), r, SC(static_cast<Size>(beta)));
    adjoint.apply(p, x);
    A.apply(x, y);
    G.apply(y, x);
    const double curvature = dot(p, x);
    if (!(curvature > rounding * squares)) {
      isIndefinite = !(curvature > -rounding * dot(p, p));
      break;
    }
    diagonal.push_back(curvature / squares + beta / alpha);
    alpha = squares / curvature;
    r.update(SC(static_cast<Size>(-alpha)), x, SC(1));
    const double before = std::exchange(squares, dot(r, r));
    beta = squares / before;
    beside.push_back(std::sqrt(beta) / alpha);
  }
  if (isIndefinite) {
    const auto values = entriesOf(p);
    const double most = maxOverRanks(numbering.comm(),
                                     largestOf<double>(
                                         "lanczos::peak", numbering.ownCount(),
                                         KOKKOS_LAMBDA(Index i) { return magnitude(values(i)); }));
    const auto row = firstWhere(
        "lanczos::peak", numbering,
        KOKKOS_LAMBDA(Index i) { return !(magnitude(values(i)) < most); });
    return {0, Defect{Defect::curvature, row.value_or(0)}};
  }
  if (diagonal.empty()) return {};
  int info = 0;
  double unused = 0;
  Teuchos::LAPACK<int, double>().STEQR('N', static_cast<int>(diagonal.size()), diagonal.data(),
                                       beside.data(), &unused, 1, &unused, &info);
  return {diagonal.back(), {}};
}

}  // namespace Ifpack2RSAI
