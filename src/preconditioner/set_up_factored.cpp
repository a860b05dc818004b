#include "inverse/build_factor.hpp"
#include "preconditioner/set_up.hpp"
#include "tpetra/chain.hpp"
#include "tpetra/spectrum.hpp"
#include "tpetra/types.hpp"

namespace Ifpack2RSAI {
namespace {

constexpr const char* who = "Ifpack2::FRSAI";
/// They find a matrix that is plainly indefinite, for a few hundredths of the cost of a solve.
constexpr int lanczosSteps = 12;

/// The same lines, with their entries numbered by another map of the same indices. Collective.
template <class Scalar>
DistributedRows<Scalar> numberedBy(Numbering target, const DistributedRows<Scalar>& A) {
  std::vector<GlobalIndex> globals(A.columns.size());
  for (Index j = 0; j < A.columns.size(); ++j) globals[j] = A.columns.globalOf(j);
  const Array<Index> numberOf = toArray(target.enterAll(globals));
  together(target.comm(), [&] {
    for (const Address& ghost : target.ghosts()) {
      if (ghost.owner < 0) Defect{Defect::asymmetry, ghost.global}.refuse(who);
    }
  });
  return {renumbered(A.rows, numberOf), std::move(target)};
}

/// It takes a vector from the range map of A to its domain map. Collective.
template <class Crs>
Teuchos::RCP<const Crs> permutationOf(const Maps<Crs>& maps) {
  using Scalar = ScalarOf<Crs>;
  const Numberings ends = maps.numberings();
  const auto identity = writtenLines<Scalar>(
      "identity", ends.columns.ownCount(), KOKKOS_LAMBDA(Index) { return 1; },
      KOKKOS_LAMBDA(Index j, LineWriter<Scalar> & row) { row.add(j, Scalar(1)); });
  return assembled<Crs>(inLocalOrder(numberedBy<Scalar>(ends.rows, {identity, ends.columns})),
                        maps.domain(), maps.range());
}

}  // namespace

template <class Crs>
Computed<Crs> setUpFactored(const Problem<Crs>& problem) {
  using Scalar = ScalarOf<Crs>;
  const Maps<Crs>& maps = problem.maps;
  Computed<Crs> result;
  Phase reading("Ifpack2RSAI: read A", result.costs.seconds.read);
  const HermitianForm<Scalar> form = [&] {
    const DistributedRows<Scalar> rows = maps.readRows(problem.A);
    return hermitianFormOf(
        maybeHermitianMatrixOf(maps.areOne() ? rows : numberedBy(maps.numberings().rows, rows)));
  }();
  reading.end();
  if (form.defect) form.defect->refuse(who);
  const SquareMatrix<Scalar>& A = *form.A;
  const bool isOurs = problem.parameters.form == Form::factored;
  const auto& previous = problem.kept.inverse;
  const auto built = buildFactor<Scalar>(A, form.sign, problem.parameters.inverse.column,
                                         isOurs && previous ? &*previous : nullptr);
  if (built.defect) built.defect->refuse(who);
  result.costs += built.costs;
  result.statistics = built.statistics;
  if (isOurs) result.kept.inverse = built.reusable;

  Phase assembling("Ifpack2RSAI: assemble M", result.costs.seconds.assemble);
  const auto onRange = [&](const DistributedRows<Scalar>& X) {
    return assembled<Crs>(X, maps.range(), maps.range());
  };
  const auto G = onRange(built.G), adjoint = onRange(built.adjoint);
  std::vector<Teuchos::RCP<const OperatorOf<Crs>>> factors = {G, adjoint};
  if (!maps.areOne()) factors.push_back(permutationOf(maps));
  result.matrix = G;
  result.preconditioner = Teuchos::rcp(new Chain<Crs>(factors, 1));
  result.statistics.plansBuilt = G->getGraph()->getImporter().is_null() ? 0 : 2;
  assembling.end();

  Phase checking("Ifpack2RSAI: trial solves", result.costs.seconds.trial);
  const auto whole = onRange(inLocalOrder<Scalar>({A.rows, A.numbering}));
  const Spectrum spectrum = spectrumOf<Crs>(Multiplier<Crs>(G), Multiplier<Crs>(whole),
                                            Multiplier<Crs>(adjoint), A.numbering, lanczosSteps);
  if (spectrum.defect) spectrum.defect->refuse(who);
  checking.end();
  return result;
}

#define INSTANTIATE(...)                                           \
  template Computed<Tpetra::CrsMatrix<__VA_ARGS__>> setUpFactored( \
      const Problem<Tpetra::CrsMatrix<__VA_ARGS__>>&);
IFPACK2RSAI_FOR_EACH_TPETRA_TYPE
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
