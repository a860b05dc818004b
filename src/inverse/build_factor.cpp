#include "inverse/build_factor.hpp"

#include "core/scalar_types.hpp"
#include "inverse/build_columns.hpp"
#include "inverse/factor_on_pattern.hpp"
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

/// The values of G, and its pattern in `reusable`, with each row in global order.
template <class Scalar>
struct Rows {
  FactorValues<Scalar> G;
  Reusable<Scalar> reusable;
  Costs costs;
};

template <class Scalar>
Columns<Scalar> grownFurther(const Prepared<Scalar>& prepared, const Columns<Scalar>& rows,
                             const StiffRows& stiff) {
  const Array<ColumnState>& before = rows.own.states;
  const Array<char>& isMarked = stiff.isMarked;
  const auto states = tabulated<ColumnState>(
      "factor::reopen", sizeOf(before), KOKKOS_LAMBDA(Index k) {
        return isMarked(k) != 0 && !before(k).indefinite ? ColumnState() : before(k);
      });
  ColumnSettings rule = stiff.settings;
  rule.growth = GrowthRule::factor;
  Columns<Scalar> grown = buildColumns(prepared, {rows.numberings, {rows.own.lines, states}}, rule);
  grown.costs += rows.costs;
  return grown;
}

template <class Scalar>
Rows<Scalar> grownRows(const SquareMatrix<Scalar>& A, const ColumnSettings& settings,
                       const Reusable<Scalar>* previous, const std::optional<StiffRows>& stiff) {
  const Prepared<Scalar> prepared = withUnitDiagonal(A);
  Start<Scalar> start{prepared.A.numberings(), {}};
  if (previous != nullptr)
    start.columns.lines =
        renumbered(previous->patterns.rows, previous->patterns.ghosts, start.numberings.columns);
  ColumnSettings rule = settings;
  rule.growth = GrowthRule::factor;
  Columns<Scalar> built = buildColumns(prepared, start, rule);
  if (stiff) built = grownFurther(prepared, built, *stiff);
  Costs costs = prepared.costs;
  costs += built.costs;

  Phase phase("Ifpack2RSAI: assemble M", costs.seconds.assemble);
  Statistics statistics =
      statisticsOf<Scalar>(prepared.frame, built.tally, {built, false, {}, {}}, settings);
  statistics.bytesHeld.total -=
      static_cast<std::int64_t>(A.rows.entries() * (sizeof(Scalar) + sizeof(Index)));
  statistics.structure.symmetric = true;
  sortLines(built.own.lines, built.numberings.columns.indices());
  const DistributedRows<Scalar> G =
      withUsedGhosts<Scalar>({built.own.lines, built.numberings.columns});
  const Array<ColumnState>& states = built.own.states;
  const auto energy = tabulated<double>(
      "energy", A.count(), KOKKOS_LAMBDA(Index k) { return states(k).indefinite ? -1 : 0; });
  Reusable<Scalar> reusable{{{G.rows.start, G.rows.index, {}}, G.columns.ghosts()},
                            prepared.frame.scales};
  reusable.ofFactor = statistics;
  phase.end();
  return {{G.rows.value, energy}, reusable, costs};
}

// The residuals would cost more than the rows do, so the statistics keep the last.
template <class Scalar>
Rows<Scalar> refreshedRows(const SquareMatrix<Scalar>& A, const Reusable<Scalar>& previous) {
  Rows<Scalar> rows{{}, previous, {}};
  Phase phase("Ifpack2RSAI: build columns", rows.costs.seconds.columns);
  rows.G = factorOnPattern(A, previous.patterns.attachedTo(A.numbering));
  const Lines<Scalar>& pattern = previous.patterns.rows;
  rows.costs.work = static_cast<double>(sumOf(
      "countWork", A.count(), KOKKOS_LAMBDA(Index k) {
        const Offset m = pattern.start(k + 1) - pattern.start(k);
        return m * (m + 1) * (m + 2) / 6;
      }));
  Statistics& s = rows.reusable.ofFactor;
  s.loops = s.maxLoops = s.used.lmax = 0;
  s.nnzA = A.nnz;
  phase.end();
  return rows;
}

}  // namespace

template <class Scalar>
BuiltFactor<Scalar> buildFactor(const SquareMatrix<Scalar>& A, double sign,
                                const ColumnSettings& settings, const Reusable<Scalar>* previous,
                                const std::optional<StiffRows>& stiff) {
  Rows<Scalar> rows = previous != nullptr && settings.lmax == 0
                          ? refreshedRows(A, *previous)
                          : grownRows(A, settings, previous, stiff);
  Phase phase("Ifpack2RSAI: assemble M", rows.costs.seconds.assemble);
  const SquareLines<Scalar>& lines = A;
  const Array<double>& energy = rows.G.energy;
  const auto indefinite = firstWhere(
      "factor::check", A.numbering, KOKKOS_LAMBDA(Index k) {
        return energy(k) < 0 ||
               (sign * realPart(lines.diagonal(k)) <= 0 && lines.rows[k].length > 1);
      });
  // The pattern is kept, so Tpetra gets a copy; see detached().
  const DistributedRows<Scalar> pattern = rows.reusable.patterns.attachedTo(A.numbering);
  const DistributedRows<Scalar> G{
      sorted<Scalar>({copyOf(pattern.rows.start), copyOf(pattern.rows.index), rows.G.values}),
      pattern.columns};
  const auto signs = tabulated<double>(
      "factor::signs", A.count(), KOKKOS_LAMBDA(Index k) {
        return lines.diagonal(k) == Scalar(0) ? sign : realPart(lines.diagonal(k)) < 0 ? -1 : 1;
      });
  DistributedRows<Scalar> adjoint = transposeOf(G, A.numbering, signs);
  adjoint.rows = conjugated(adjoint.rows);
  phase.end();
  return {G,
          adjoint,
          energy,
          rows.reusable,
          rows.reusable.ofFactor,
          rows.costs,
          indefinite ? std::optional(Defect{Defect::curvature, *indefinite}) : std::nullopt};
}

#define INSTANTIATE(Scalar)                                                                \
  template BuiltFactor<Scalar> buildFactor(const SquareMatrix<Scalar>&, double,            \
                                           const ColumnSettings&, const Reusable<Scalar>*, \
                                           const std::optional<StiffRows>&);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
