#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// What the solves of a column have cost.
struct Effort {
  float multiplyAdds = 0;
  int qrFallbacks = 0;
};

/// How far a column of M, or a row of G, has come.
struct ColumnState {
  double residual = 0;  ///< That of the last solve. Once finished: that of m, after dropping.
  Effort effort;
  int loops = 0;
  bool isFinished = false;
  bool missed = false;      ///< Whether the last solve left a residual above epsilon.
  bool limited = false;     ///< Whether the limit on its size stopped it.
  bool poor = false;        ///< Whether it left one above ColumnSettings::soundResidual().
  bool slow = false;        ///< Whether it was still poor when its rescue began.
  bool dropped = false;     ///< Whether entries were dropped since the last solve.
  bool indefinite = false;  ///< For a row of G: whether it met a negative pivot.

  /// Whether a finished column could go on towards this residual.
  KOKKOS_FUNCTION bool isOpenAt(double goal) const { return residual > goal && !limited; }
};

/// Columns as the engine takes and returns them. The line of an unfinished column is the pattern J
/// that it starts from; if that is empty, J starts as {k}. As input, any part may be left out.
template <class Scalar>
struct ColumnSet {
  Lines<Scalar> lines;
  Array<ColumnState> states;
};

template <Place to, class Scalar>
ColumnSet<Scalar> movedTo(const ColumnSet<Scalar>& columns) {
  return {movedTo<to>(columns.lines), movedTo<to>(columns.states)};
}

inline double multiplyAddsOf(const Array<ColumnState>& states) {
  return static_cast<double>(sumOf(
      "countWork", sizeOf(states),
      KOKKOS_LAMBDA(Index k) { return states(k).effort.multiplyAdds + 0.5; }));
}

}  // namespace Ifpack2RSAI
