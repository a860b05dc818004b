#include "inverse/build_factor.hpp"

#include "core/scalar_types.hpp"
#include "inverse/build_columns.hpp"
#include "inverse/summaries.hpp"

namespace Ifpack2RSAI {
namespace {

/// A with a unit diagonal. The engine divides its results by the "norms", which undoes that.
template <class Scalar>
Prepared<Scalar> withUnitDiagonal(const SquareMatrix<Scalar>& matrix) {
  Costs costs;
  Phase phase("Ifpack2RSAI: scale A", costs.seconds.scale);
  const SquareLines<Scalar>& A = matrix;
  const auto root = allocate<double>("factor::root", A.diagonal.size());
  const auto scale = tabulated<double>(
      "factor::scales", sizeOf(root), KOKKOS_LAMBDA(Index i) {
        root(i) = A.diagonal(i) == Scalar(0)
                      ? 1
                      : std::sqrt(static_cast<double>(magnitude(A.diagonal(i))));
        return 1 / root(i);
      });
  const Lines<Scalar> unit{A.rows.start, A.rows.index, allocate<Scalar>("unit", A.rows.entries())};
  forEach(
      "factor::scale", matrix.count(), KOKKOS_LAMBDA(Index i) {
        const double own = realPart(A.diagonal(i)) < 0 ? -scale(i) : scale(i);
        for (Offset e = unit.start(i); e < unit.start(i + 1); ++e)
          unit.value(e) = times(A.rows.value(e), own, scale(unit.index(e)));
      });
  const DistributedMatrix<Scalar> lines{{matrix.numbering, unit}, {matrix.numbering, unit}};
  const Frame<Scalar> frame{surveyOf(lines), Side::right, {scale, scale}, {}};
  phase.end();
  return {lines, {root, {}, 1}, true, false, {}, {}, frame, costs};
}

}  // namespace

template <class Scalar>
BuiltFactor<Scalar> buildFactor(const SquareMatrix<Scalar>& A, double sign,
                                const ColumnSettings& settings, const Reusable<Scalar>* previous) {
  const Prepared<Scalar> prepared = withUnitDiagonal(A);
  Start<Scalar> start{prepared.A.numberings(), {}};
  ColumnSettings rule = settings;
  rule.growth = GrowthRule::factor;
  if (previous != nullptr) {
    start.columns.lines =
        renumbered(previous->patterns.rows, previous->patterns.ghosts, start.numberings.columns);
  }
  const Columns<Scalar> rows = buildColumns(prepared, start, rule);
  Costs costs = prepared.costs;
  costs += rows.costs;

  Phase phase("Ifpack2RSAI: assemble M", costs.seconds.assemble);
  const SquareLines<Scalar>& lines = A;
  const Array<ColumnState>& states = rows.own.states;
  const auto indefinite = firstWhere(
      "factor::check", A.numbering, KOKKOS_LAMBDA(Index k) {
        return states(k).indefinite ||
               (sign * realPart(lines.diagonal(k)) <= 0 && lines.rows[k].length > 1);
      });
  // The patterns are kept, so Tpetra gets others; see detached().
  const Lines<Scalar> own{copyOf(rows.own.lines.start), copyOf(rows.own.lines.index),
                          rows.own.lines.value};
  sortLines(own);
  const DistributedRows<Scalar> G = inLocalOrder<Scalar>({own, rows.numberings.columns});
  const auto signs = tabulated<double>(
      "factor::signs", A.count(), KOKKOS_LAMBDA(Index k) {
        return lines.diagonal(k) == Scalar(0)
                   ? sign
                   : std::copysign(1.0, static_cast<double>(realPart(lines.diagonal(k))));
      });
  DistributedRows<Scalar> adjoint = transposeOf(G, A.numbering, signs);
  adjoint.rows = conjugated(adjoint.rows);
  Statistics statistics =
      statisticsOf<Scalar>(prepared.frame, rows.tally, {rows, false, {}, {}}, settings);
  statistics.bytesHeld.total -=
      static_cast<std::int64_t>(A.rows.entries() * (sizeof(Scalar) + sizeof(Index)));
  statistics.structure.symmetric = true;
  phase.end();
  return {G,
          adjoint,
          {rows.patterns(), prepared.frame.scales},
          statistics,
          costs,
          indefinite ? std::optional(Defect{Defect::curvature, *indefinite}) : std::nullopt};
}

#define INSTANTIATE(Scalar)                                                     \
  template BuiltFactor<Scalar> buildFactor(const SquareMatrix<Scalar>&, double, \
                                           const ColumnSettings&, const Reusable<Scalar>*);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
