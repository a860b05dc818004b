#pragma once

#include "column/local_matrix.hpp"
#include "sparse/ownership.hpp"

namespace Ifpack2RSAI {

/// A rank's own rows, or its own columns. Their entries are numbered by the other of the two.
template <class Scalar>
struct OwnLines {
  Numbering numbering;
  Lines<Scalar> lines;
};

/// Our copy of A: no stored zeros, and the entries of each line in global order. The range map
/// says who owns a row, and the domain map who owns a column.
template <class Scalar>
struct DistributedMatrix {
  OwnLines<Scalar> rows;
  OwnLines<Scalar> columns;

  const Comm& comm() const { return rows.numbering.comm(); }
};

}  // namespace Ifpack2RSAI
