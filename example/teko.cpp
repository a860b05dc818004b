// Teko's block preconditioners through Stratimikos. Nothing here names RSAI: the XML file chooses
// it for the blocks. Try teko.xml.

#include <Teko_StratimikosFactory.hpp>
#include <Teko_Utilities.hpp>
#include <Thyra_DefaultBlockedLinearOp.hpp>
#include <Thyra_LinearOpWithSolveFactoryHelpers.hpp>
#include <Thyra_TpetraThyraWrappers.hpp>

#include "oseen.hpp"
#include "stratimikos_support.hpp"

namespace {

Teko::LinearOp wrapped(const Teuchos::RCP<const example::Operator>& block) {
  return Thyra::createConstLinearOp(block);
}

Teko::MultiVector inBlocks(const example::Oseen& system, example::Vectors& whole) {
  return Teko::buildBlockedMultiVector({Thyra::createMultiVector(system.velocityOf(whole)),
                                        Thyra::createMultiVector(system.pressureOf(whole))});
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    const example::Oseen system(list.get<int>("Grid Size"));
    const auto b = system.rightHandSide();
    example::Vectors x(system.A->getDomainMap(), 1);

    Stratimikos::DefaultLinearSolverBuilder builder;
    example::enableIfpack2(builder);  // First, since Teko takes a copy of the builder.
    Teko::addTekoToStratimikosBuilder(builder);
    builder.setParameterList(Teuchos::parameterList(list.sublist("Stratimikos")));

    const auto solver = Thyra::linearOpWithSolve<double>(
        *builder.createLinearSolveStrategy(""),
        Thyra::block2x2<double>(wrapped(system.F), wrapped(system.Bt), wrapped(system.B),
                                wrapped(system.C)));
    const auto status =
        solver->solve(Thyra::NOTRANS, *inBlocks(system, *b), inBlocks(system, x).ptr());

    example::print("Teko: ", status.extraParameters->get<int>("Belos/Iteration Count"),
                   " iterations, residual ", example::relativeResidual(*system.A, x, *b));
    example::print("  The velocity has norm ", system.velocityOf(x)->getVector(0)->norm2(),
                   ", and the pressure ", system.pressureOf(x)->getVector(0)->norm2());
    return status.solveStatus == Thyra::SOLVE_STATUS_CONVERGED;
  });
}
