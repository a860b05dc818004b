#pragma once

#include <optional>

#include "multilevel/coarsening/constants.hpp"
#include "multilevel/level.hpp"

namespace Ifpack2RSAI {

/// A numbering of the own unknowns in `kept`, and for each unknown and ghost its number there, or
/// noIndex. Collective.
template <class Scalar>
std::pair<Array<Index>, Numbering> numberingOfKept(const SquareMatrix<Scalar>& A,
                                                   const Array<Index>& kept) {
  Numbering coarse = contiguousNumbering(A.comm(), sizeOf(kept));
  const GlobalIndex first = coarse.ownership().indices.first;
  const auto globals = filled("kept::globals", A.numbering.size(), GlobalIndex{noIndex});
  forEach(
      "kept::number", sizeOf(kept), KOKKOS_LAMBDA(Index c) { globals(kept(c)) = first + c; });
  A.halo.update(globals);
  const Array<Index> numbers = coarse.enterAll(globals);
  return {numbers, coarse};
}

template <class Crs>
class Coarsening {
 public:
  virtual ~Coarsening() = default;
  /// M is the level's smoother. None where the level would not shrink enough. Collective.
  virtual std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const = 0;

 protected:
  static bool shrinks(const Level<Crs>& level, std::int64_t coarseRows) {
    return coarseRows > 0 && static_cast<double>(coarseRows) <=
                                 coarsening::mostKept * static_cast<double>(level.lines.n);
  }
};

}  // namespace Ifpack2RSAI
