// A beam softens from step to step, and Stratimikos solves each system as the XML file says. Try
// stratimikos_sequence.xml, in which MLRSAI keeps its levels from one matrix to the next.

#include <Ifpack2RSAI_Stratimikos.hpp>
#include <Thyra_LinearOpWithSolveFactoryHelpers.hpp>
#include <Thyra_PreconditionerFactoryHelpers.hpp>

#include "beam.hpp"

namespace {

/// What our preconditioner did in its last set-up.
std::string summaryOf(const Thyra::PreconditionerBase<double>& prec) {
  const auto M = Ifpack2RSAI::ThyraFactory<double>::objectOf(prec);
  if (M.is_null()) return "";
  const Ifpack2RSAI::Statistics& statistics = M->getStatistics();
  std::string text = statistics.loops == 0 ? ", levels kept" : ", built afresh";
  for (const std::string& hint : statistics.structure.given) text += ", " + hint;
  return text;
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    const int size = list.get<int>("Grid Size");
    const auto settings = Teuchos::parameterList(list.sublist("Stratimikos"));
    // XML cannot hold vectors, so the program adds them, as it would for MueLu.
    settings->sublist("Preconditioner Types")
        .sublist("MLRSAI")
        .set("Coordinates", example::clampedBeam(size).coordinates);

    Stratimikos::DefaultLinearSolverBuilder builder;
    Ifpack2RSAI::enable(builder);
    builder.setParameterList(settings);
    const auto factory = builder.createLinearSolveStrategy("");
    const auto solver = factory->createOp();
    // Thyra::initializeOp() would do without this, but keeps the preconditioner to itself.
    const auto precFactory = factory->getPreconditionerFactory();
    const auto prec = precFactory->createPrec();

    bool converged = true;
    for (int step = 0; step < 4; ++step) {
      const example::Beam beam = example::clampedBeam(size, 1 - 0.05 * step);
      const auto A = Thyra::createConstLinearOp(Teuchos::RCP<const example::Operator>(beam.A));
      Thyra::initializePrec<double>(*precFactory, A, prec.ptr());
      Thyra::initializePreconditionedOp<double>(*factory, A, prec, solver.ptr());

      const auto x = Teuchos::rcp(new example::Vectors(beam.A->getDomainMap(), 1));
      const auto status = solver->solve(Thyra::NOTRANS, *Thyra::createConstMultiVector(beam.weight),
                                        Thyra::createMultiVector(x).ptr());
      example::print("step ", step, summaryOf(*prec), ": ",
                     status.extraParameters->get<int>("Belos/Iteration Count"),
                     " iterations, residual ",
                     example::relativeResidual(*beam.A, *x, *beam.weight));
      converged &= status.solveStatus == Thyra::SOLVE_STATUS_CONVERGED;
    }
    return converged;
  });
}
