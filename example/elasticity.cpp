// A clamped beam bends under its own weight. MLRSAI gets the coordinates of the nodes, from which
// it makes the rigid-body modes. Try elasticity.xml.

#include <Ifpack2_Factory.hpp>

#include "beam.hpp"
#include "print_levels.hpp"

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    const example::Beam beam = example::clampedBeam(list.get<int>("Grid Size"));

    Teuchos::ParameterList settings = list.sublist("Ifpack2 Settings");
    if (list.get("Pass Coordinates", true)) {
      settings.sublist("user data").set("Coordinates", beam.coordinates);
    }
    const std::string name = list.get<std::string>("Prec Type");
    const auto M = Ifpack2::Factory::create(name, beam.A);
    M->setParameters(settings);
    M->initialize();
    M->compute();
    example::printLevels(*M);

    const auto x = Teuchos::rcp(new example::Vectors(beam.A->getDomainMap(), 1));
    const bool converged = example::solveWithBelos(name, beam.A, M, x, beam.weight, list);
    example::print("Deflection of the tip: ", x->getVector(0)->normInf());
    return converged;
  });
}
