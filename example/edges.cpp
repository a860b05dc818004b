// Eddy currents in a square, with edge elements. MLRSAI gets the discrete gradient and the
// coordinates of the nodes, from which it makes its auxiliary spaces. Try edges.xml.

#include <Ifpack2_Factory.hpp>

#include <array>

#include "print_levels.hpp"

namespace {

using example::Matrix;
using example::Vectors;
using Teuchos::RCP;
using Teuchos::rcp;
using Index = Matrix::global_ordinal_type;
using Map = Matrix::map_type;

/// n by n cells, and an unknown on each edge. Each row of nodes is followed by the edges above it.
struct Grid {
  Index node(Index x, Index y) const { return y * (n + 1) + x; }
  Index edgeAlongX(Index x, Index y) const { return y * (2 * n + 1) + x; }
  Index edgeAlongY(Index x, Index y) const { return edgeAlongX(n + x, y); }

  Index n;
};

/// curl curl E + sigma E, with sigma = 1 in the left half and a millionth of that in the right.
RCP<const Matrix> assemble(const Grid& grid, const RCP<const Map>& edges) {
  const auto A = rcp(new Matrix(edges, 8));
  const auto cells = static_cast<double>(grid.n * grid.n);
  for (Index cell = 0; cell < grid.n * grid.n; ++cell) {
    const Index x = cell % grid.n, y = cell / grid.n;
    const std::array around = {grid.edgeAlongX(x, y), grid.edgeAlongX(x, y + 1),
                               grid.edgeAlongY(x, y), grid.edgeAlongY(x + 1, y)};
    const std::array<double, 4> curl = {1, -1, -1, 1};
    const double sigma = 2 * x < grid.n ? 1 : 1e-6;
    for (std::size_t a = 0; a < around.size(); ++a) {
      std::array<double, 4> values{};
      for (std::size_t b = 0; b < around.size(); ++b) {
        const double mass = a == b ? 1.0 / 3 : a / 2 == b / 2 ? 1.0 / 6 : 0;
        values[b] = cells * curl[a] * curl[b] + sigma * mass;
      }
      if (edges->isNodeGlobalElement(around[a]))
        A->insertGlobalValues(around[a], 4, values.data(), around.data());
    }
  }
  A->fillComplete();
  return A;
}

/// A row for each edge, with -1 at the node where it starts and 1 where it ends.
RCP<const Matrix> gradientOf(const Grid& grid, const RCP<const Map>& edges,
                             const RCP<const Map>& nodes) {
  const auto D0 = rcp(new Matrix(edges, 2));
  for (Index edge = edges->getMinGlobalIndex(); edge <= edges->getMaxGlobalIndex(); ++edge) {
    const Index y = edge / (2 * grid.n + 1), x = edge % (2 * grid.n + 1);
    const std::array ends =
        x < grid.n ? std::array{grid.node(x, y), grid.node(x + 1, y)}
                   : std::array{grid.node(x - grid.n, y), grid.node(x - grid.n, y + 1)};
    const std::array<double, 2> signs = {-1, 1};
    D0->insertGlobalValues(edge, 2, signs.data(), ends.data());
  }
  D0->fillComplete(nodes, edges);
  return D0;
}

RCP<const Vectors> coordinatesOf(const Grid& grid, const RCP<const Map>& nodes) {
  const auto coordinates = rcp(new Vectors(nodes, 2));
  const double h = 1 / static_cast<double>(grid.n);
  for (Index node = nodes->getMinGlobalIndex(); node <= nodes->getMaxGlobalIndex(); ++node) {
    const Index x = node % (grid.n + 1), y = node / (grid.n + 1);
    coordinates->replaceGlobalValue(node, 0, h * static_cast<double>(x));
    coordinates->replaceGlobalValue(node, 1, h * static_cast<double>(y));
  }
  return coordinates;
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    const Grid grid{list.get<int>("Grid Size")};
    const auto comm = Tpetra::getDefaultComm();
    const RCP<const Map> edges = rcp(new Map(2 * grid.n * (grid.n + 1), 0, comm)),
                         nodes = rcp(new Map((grid.n + 1) * (grid.n + 1), 0, comm));
    const RCP<const Matrix> A = assemble(grid, edges);

    Teuchos::ParameterList settings = list.sublist("Ifpack2 Settings");
    settings.sublist("user data")
        .set("D0", gradientOf(grid, edges, nodes))
        .set("Coordinates", coordinatesOf(grid, nodes));
    const std::string name = list.get<std::string>("Prec Type");
    const auto M = Ifpack2::Factory::create(name, A);
    M->setParameters(settings);
    M->initialize();
    M->compute();
    example::printLevels(*M);

    const auto b = rcp(new Vectors(edges, 1));
    A->apply(*example::rightHandSides(*A), *b);
    return example::solveWithBelos(name, A, M, b, list);
  });
}
