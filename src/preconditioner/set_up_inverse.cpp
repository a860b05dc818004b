#include "preconditioner/set_up.hpp"

#include "tpetra/chain.hpp"
#include "tpetra/types.hpp"
#include "tpetra/woodbury.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Computed<Crs> setUpInverse(const Problem<Crs>& problem, const Settings& settings) {
  const Maps<Crs>& maps = problem.maps;
  const auto& previous = problem.kept.inverse;
  Computed<Crs> result;

  const auto read = [&] {
    DistributedMatrix<ScalarOf<Crs>> A = maps.read(problem.A);
    if (maps.areOne() && settings.filters()) result.links = linksOf(A.rows.lines, A.columns.lines);
    return A;
  };
  const auto built = buildInverse<ScalarOf<Crs>>(read, settings, previous ? &*previous : nullptr);
  result.statistics = built.statistics;
  result.costs += built.costs;

  result.kept.inverse = built.reusable;

  Phase phase("Ifpack2RSAI: assemble M", result.costs.seconds.assemble);
  result.matrix = assembled<Crs>(built.inverse.M, maps.domain(), maps.range(), problem.import);
  const auto import = result.matrix->getGraph()->getImporter();
  result.statistics.plansBuilt = import.is_null() || import.get() == problem.import.get() ? 0 : 1;
  if (built.inverse.split.rank > 0) {
    result.preconditioner = Teuchos::rcp(new Woodbury<Crs>(result.matrix, built.inverse.split));
  } else {
    result.preconditioner = Teuchos::rcp(new Chain<Crs>({result.matrix}, 1));
  }
  phase.end();
  return result;
}

#define INSTANTIATE(...)                                          \
  template Computed<Tpetra::CrsMatrix<__VA_ARGS__>> setUpInverse( \
      const Problem<Tpetra::CrsMatrix<__VA_ARGS__>>&, const Settings&);
IFPACK2RSAI_FOR_EACH_TPETRA_TYPE
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
