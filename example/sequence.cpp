// A sequence of systems, as in time steps: the pattern of M grows once, and later steps start from
// it. Try sequence.xml.

#include <Ifpack2RSAI_Factory.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    // The explicit call gives a type that has the statistics.
    const auto M =
        Ifpack2RSAI::create(Ifpack2RSAI::Method::rsai, Teuchos::RCP<const example::Matrix>());

    bool converged = true;
    for (int step = 0; step < 4; ++step) {
      const auto A = example::convectionDiffusion(2 + 0.25 * step);
      M->setParameters(list.sublist(step == 0 ? "First Step" : "Later Steps"));
      M->setMatrix(A);
      M->compute();

      const Ifpack2RSAI::Statistics& statistics = M->getStatistics();
      const std::string label = "step " + std::to_string(step) + ", " +
                                std::to_string(statistics.nnzM) + " entries, " +
                                std::to_string(statistics.loops) + " loops";
      converged &= example::solveWithBelos(label, A, M, example::rightHandSides(*A), list);
    }
    return converged;
  });
}
