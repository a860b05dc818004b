// RSAI as MueLu's smoother, beside others. Each list under "Smoothers" is laid over the list
// "MueLu" in turn. Try muelu.xml.

#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    const auto A = example::convectionDiffusion(list.get("Peclet Number", 2.0));
    const auto B = example::rightHandSides(*A);

    bool converged = true;
    const Teuchos::ParameterList& smoothers = list.sublist("Smoothers");
    for (auto item = smoothers.begin(); item != smoothers.end(); ++item) {
      const std::string& name = smoothers.name(item);
      Teuchos::ParameterList settings = list.sublist("MueLu");
      settings.setParameters(smoothers.sublist(name));

      const Teuchos::RCP<example::Operator> op = Teuchos::rcp_const_cast<example::Matrix>(A);
      const auto cycle = MueLu::CreateTpetraPreconditioner(op, settings);
      converged &= example::solveWithBelos(name, A, cycle, B, list);
    }
    return converged;
  });
}
