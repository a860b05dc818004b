#pragma once

// hypre's library and matrices, with owners.

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>

#include <memory>
#include <numeric>
#include <type_traits>
#include <vector>

#include "rows.hpp"

namespace Ifpack2RSAI::bench {

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, HYPRE_Int (*)(Handle)>;

/// Must outlive every object of hypre. There may be one at a time.
struct Library {
  Library() { HYPRE_Init(); }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library() { HYPRE_Finalize(); }
};

inline HYPRE_ParCSRMatrix storageOf(HYPRE_IJMatrix matrix) {
  void* storage = nullptr;
  HYPRE_IJMatrixGetObject(matrix, &storage);
  return static_cast<HYPRE_ParCSRMatrix>(storage);
}

inline std::vector<HYPRE_BigInt> indicesOf(const Rows& rows) {
  std::vector<HYPRE_BigInt> indices(rows.lengths.size());
  std::iota(indices.begin(), indices.end(), static_cast<HYPRE_BigInt>(rows.first));
  return indices;
}

/// This rank has the columns from `firstColumn` on, and so many.
inline Owned<HYPRE_IJMatrix> toHypre(const Rows& rows, std::int64_t firstColumn,
                                     std::size_t ownColumns, MPI_Comm comm) {
  const auto count = static_cast<HYPRE_Int>(rows.lengths.size());
  const auto first = static_cast<HYPRE_BigInt>(rows.first);
  const auto left = static_cast<HYPRE_BigInt>(firstColumn);
  std::vector<HYPRE_Int> lengths(rows.lengths.begin(), rows.lengths.end());
  const std::vector<HYPRE_BigInt> columns(rows.columns.begin(), rows.columns.end());
  const std::vector<HYPRE_BigInt> indices = indicesOf(rows);

  HYPRE_IJMatrix matrix = nullptr;
  HYPRE_IJMatrixCreate(comm, first, first + count - 1, left,
                       left + static_cast<HYPRE_BigInt>(ownColumns) - 1, &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  HYPRE_IJMatrixSetRowSizes(matrix, lengths.data());
  HYPRE_IJMatrixInitialize(matrix);
  HYPRE_IJMatrixSetValues(matrix, count, lengths.data(), indices.data(), columns.data(),
                          rows.values.data());
  HYPRE_IJMatrixAssemble(matrix);
  return {matrix, HYPRE_IJMatrixDestroy};
}

inline Owned<HYPRE_IJMatrix> toHypre(const Rows& rows, MPI_Comm comm) {
  return toHypre(rows, rows.first, rows.lengths.size(), comm);
}

}  // namespace Ifpack2RSAI::bench
