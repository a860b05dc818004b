#include "application.hpp"

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Import.hpp>
#include <Tpetra_Vector.hpp>

#include <algorithm>
#include <stdexcept>

#include "io/system_io.hpp"

namespace Ifpack2RSAI::bench {
namespace {

using Map = Tpetra::Map<>;
using MapPointer = Teuchos::RCP<const Map>;
using Matrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;
using Labels = Tpetra::Vector<Map::local_ordinal_type>;

constexpr const char* blockSizeKey = "number of equations";
constexpr const char* userData = "user data";

MapPointer evenMap(Tpetra::global_size_t size, const io::Comm& comm) {
  return Teuchos::rcp(new Map(size, 0, comm));
}

MapPointer unknownsOf(const MapPointer& nodes, int blockSize) {
  const std::size_t ownNodes = Vectors(nodes, 1, false).getLocalLength();
  return Teuchos::rcp(new Map(nodes->getGlobalNumElements() * blockSize, ownNodes * blockSize, 0,
                              nodes->getComm()));
}

Teuchos::RCP<Vectors> readOnto(const MapPointer& map, const std::string& path) {
  const MapPointer even = evenMap(map->getGlobalNumElements(), map->getComm());
  io::Notes notes;
  const auto read = io::readRightHandSide<double>(path, even, notes);
  auto vectors = Teuchos::rcp(new Vectors(map, read->getNumVectors()));
  vectors->doImport(*read, Tpetra::Import<>(even, map), Tpetra::INSERT);
  return vectors;
}

Teuchos::RCP<Labels> labelsOf(const Vectors& numbers) {
  auto labels = Teuchos::rcp(new Labels(numbers.getMap()));
  const auto from = numbers.getData(0);
  const auto to = labels->getDataNonConst();
  std::transform(from.begin(), from.end(), to.begin(),
                 [](double number) { return static_cast<Labels::scalar_type>(number); });
  return labels;
}

/// A translation along each axis, and then a rotation in each plane.
Teuchos::RCP<Vectors> rigidBodyModes(const Vectors& coordinates, const MapPointer& unknowns) {
  const std::size_t d = coordinates.getNumVectors();
  auto modes = Teuchos::rcp(new Vectors(unknowns, d * (d + 1) / 2));
  std::size_t plane = d;
  for (std::size_t i = 0; i < d; ++i) {
    const auto translation = modes->getDataNonConst(i);
    for (std::size_t node = 0; node < coordinates.getLocalLength(); ++node) {
      translation.get()[d * node + i] = 1;
    }
    for (std::size_t j = 0; j < i; ++j) {
      const auto rotation = modes->getDataNonConst(plane++);
      const auto xi = coordinates.getData(i);
      const auto xj = coordinates.getData(j);
      for (std::size_t node = 0; node < coordinates.getLocalLength(); ++node) {
        rotation.get()[d * node + i] = xj.get()[node];
        rotation.get()[d * node + j] = -xi.get()[node];
      }
    }
  }
  return modes;
}

}  // namespace

Application applicationOf(const Teuchos::RCP<const Matrix>& A, const Companions& companions) {
  const int blockSize = companions.blockSize;
  if (blockSize < 1 || A->getGlobalNumRows() % blockSize != 0) {
    throw std::invalid_argument("the rows do not make nodes of " + std::to_string(blockSize));
  }
  const MapPointer nodes = evenMap(A->getGlobalNumRows() / blockSize, A->getComm());
  MapPointer rows = unknownsOf(nodes, blockSize);
  Application application{A, {}, {}};
  if (rows->isSameAs(*A->getRowMap())) {
    rows = A->getRowMap();
  } else {
    Teuchos::RCP<Matrix> dealt;
    A->importAndFillComplete(dealt, Tpetra::Import<>(A->getRowMap(), rows), rows, rows);
    application.A = dealt;
  }
  if (!companions.rhs.empty()) application.b = readOnto(rows, companions.rhs);

  Teuchos::ParameterList& data = application.hints.set(blockSizeKey, blockSize).sublist(userData);
  MapPointer placed = nodes;
  if (!companions.gradient.empty()) {
    io::Notes notes;
    const auto gradient = io::readOblongMatrix<double>(companions.gradient, rows, notes);
    data.set("D0", gradient);
    placed = gradient->getDomainMap();
  }
  if (!companions.coordinates.empty()) {
    data.set("Coordinates", readOnto(placed, companions.coordinates));
  }
  if (!companions.modes.empty()) application.modes = readOnto(rows, companions.modes);
  if (!companions.nullSpace.empty()) data.set("Nullspace", readOnto(rows, companions.nullSpace));
  if (!companions.fields.empty()) {
    data.set("BlockNumber", labelsOf(*readOnto(rows, companions.fields)));
  }
  return application;
}

int blockSizeIn(const Teuchos::ParameterList& hints) {
  return hints.isParameter(blockSizeKey) ? hints.get<int>(blockSizeKey) : 1;
}

Teuchos::ParameterList hintsForMueLu(const Application& application) {
  Teuchos::ParameterList hints = application.hints;
  Teuchos::ParameterList& data = hints.sublist(userData);
  data.remove("BlockNumber", false);
  if (data.remove("D0", false)) data.remove("Coordinates", false);
  if (!application.modes.is_null()) {
    data.set("Nullspace", Teuchos::rcp(new Vectors(*application.modes, Teuchos::Copy)));
  }
  if (data.isParameter("Coordinates") && !data.isParameter("Nullspace")) {
    const Vectors& coordinates = *data.get<Teuchos::RCP<Vectors>>("Coordinates");
    if (static_cast<int>(coordinates.getNumVectors()) == blockSizeIn(hints)) {
      data.set("Nullspace", rigidBodyModes(coordinates, application.A->getRowMap()));
    }
  }
  return hints;
}

}  // namespace Ifpack2RSAI::bench
