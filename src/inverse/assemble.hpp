#pragma once

#include <stdexcept>

#include "inverse/columns.hpp"
#include "inverse/inverse.hpp"
#include "prepare/prepare.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// M is diag(column scales) (the inverse of the scaled matrix) diag(row scales). A left inverse was
/// built as the right inverse of A^T, and is transposed. Collective.
template <class Scalar>
Inverse<Scalar> assemble(const Frame<Scalar>& frame, const Columns<Scalar>& columns,
                         double& seconds) {
  const Phase phase("Ifpack2RSAI: assemble M", seconds);
  const Numberings& numberings = columns.numberings;
  const bool isLeft = frame.side == Side::left;
  Inverse<Scalar> inverse{transposeOf<Scalar>({columns.own.lines, numberings.columns},
                                              numberings.rows, frame.scales.row),
                          frame.split};
  DistributedRows<Scalar>& M = inverse.M;
  together(M.columns.comm(), [&] {
    const Index overflowed = scaleLines(M.rows, frame.scales.column);
    if (overflowed == noIndex) return;
    throw std::runtime_error(
        std::string("Ifpack2RSAI: the inverse of A is too large for its scalar type at global ") +
        (isLeft ? "column " : "row ") + std::to_string(numberings.columns.globalOf(overflowed)) +
        ". Scale the system up.");
  });
  if (isLeft) {
    M = transposeOf(M, numberings.columns);
    std::swap(inverse.split.U, inverse.split.V);
  }
  return inverse;
}

}  // namespace Ifpack2RSAI
