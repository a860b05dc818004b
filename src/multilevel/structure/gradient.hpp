#pragma once

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/sampling.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// Why D0 cannot be the gradient of the edge elements of A; or null. Collective.
template <class Scalar>
const char* faultOfGradient(const SquareMatrix<Scalar>& matrix,
                            const DistributedRows<Scalar>& gradient) {
  const Lines<Scalar> D0 = withGhostRows(gradient, matrix.halo).rows;
  const Lines<Scalar>& A = matrix.rows;
  const Array<Index> sample = sampleOf(matrix, structure::largeSample);
  const auto isDifference = KOKKOS_LAMBDA(Index e) {
    const Line<Scalar> ends = D0[e];
    bool hasBothSigns = false;
    for (Index t = 1; t < ends.length; ++t)
      hasBothSigns |= realPart(ends.value[t]) * realPart(ends.value[0]) < 0;
    return ends.length < 2 ? -1.0 : hasBothSigns ? 1.0 : 0.0;
  };
  if (sampleMean(matrix.comm(), sample, isDifference) < 0.5)
    return "the rows of \"D0\" are not differences of nodes";
  // In a mesh of hexahedra, which has the least, a quarter of an edge's neighbours touch it.
  const auto shareThatTouch = KOKKOS_LAMBDA(Index e) {
    const Line<Scalar> row = A[e], ends = D0[e];
    double all = 0, touching = 0;
    for (Index t = 0; t < row.length && ends.length > 0; ++t) {
      if (row.index[t] == e) continue;
      const Line<Scalar> others = D0[row.index[t]];
      bool touches = false;
      for (Index pair = 0; pair < ends.length * others.length; ++pair)
        touches |= ends.index[pair % ends.length] == others.index[pair / ends.length];
      ++all;
      touching += touches ? 1 : 0;
    }
    return all > 0 ? touching / all : -1;
  };
  return sampleMean(matrix.comm(), sample, shareThatTouch) < 0.05
             ? "the rows of \"D0\" are not in the order of those of A"
             : nullptr;
}

}  // namespace Ifpack2RSAI
