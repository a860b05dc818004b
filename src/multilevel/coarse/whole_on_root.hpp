#pragma once

#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

/// All of A on the host of rank 0, numbered rank after rank, and no rows on the others. Collective.
template <class Scalar>
Lines<Scalar> wholeOnRoot(const SquareMatrix<Scalar>& A) {
  const Comm& comm = A.comm();
  if (comm.getSize() == 1) return movedTo<Place::host>(A.rows);
  const auto first = static_cast<Index>(startsOfRanks(comm, A.count())[comm.getRank()]);
  const auto place = tabulated<Index>(
      "places", A.numbering.size(), KOKKOS_LAMBDA(Index i) { return first + i; });
  A.halo.update(place);
  const Lines<Scalar> own = renumbered(A.rows, place);
  const auto lengths = tabulated<Offset>(
      "lengths", A.count(), KOKKOS_LAMBDA(Index i) { return own[i].length; });
  GrowingLines<Scalar> whole{
      {0}, gatherOnRoot(comm, toVector(own.index)), gatherOnRoot(comm, toVector(own.value))};
  for (const Offset length : gatherOnRoot(comm, toVector(lengths)))
    whole.start.push_back(whole.start.back() + length);
  return whole.template on<Place::host>();
}

}  // namespace Ifpack2RSAI
