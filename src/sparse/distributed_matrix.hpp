#pragma once

#include "column/local_matrix.hpp"
#include "sparse/numbering.hpp"

namespace Ifpack2RSAI {

/// A rank's own rows, or its own columns. Their entries are numbered by the other of the two.
template <class Scalar>
struct OwnLines {
  Numbering numbering;
  Lines<Scalar> lines;
};

struct Numberings {
  Numbering rows;
  Numbering columns;
};

/// A rank's rows of a matrix, and the numbering of their entries.
template <class Scalar>
struct DistributedRows {
  Lines<Scalar> rows;
  Numbering columns;
};

/// Our copy of A: no stored zeros, and the entries of each line in global order. The range map
/// says who owns a row, and the domain map who owns a column.
template <class Scalar>
struct DistributedMatrix {
  OwnLines<Scalar> rows;
  OwnLines<Scalar> columns;

  const Team& team() const { return rows.numbering.team(); }
  Numberings numberings() const { return {rows.numbering, columns.numbering}; }
};

}  // namespace Ifpack2RSAI
