// MueLu's headers are slow to compile, so nothing else is in this file.

#include "solve/peers/muelu.hpp"

#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "solve/hints/keys.hpp"

namespace Ifpack2RSAI::cli {
namespace {

using Operator = Tpetra::Operator<double>;
using Vectors = Tpetra::MultiVector<double>;

/// Null if it was not given. MueLu takes the vectors as its own, and may write to them.
Teuchos::RCP<Vectors> copyOfHint(const Teuchos::ParameterList& hints, const char* key) {
  if (!hints.isSublist(userDataKey) || !hints.sublist(userDataKey).isParameter(key)) return {};
  return Teuchos::rcp(
      new Vectors(*hints.sublist(userDataKey).get<Teuchos::RCP<Vectors>>(key), Teuchos::Copy));
}

/// A translation along each axis, and a rotation about the centre in each plane of two axes.
Teuchos::RCP<Vectors> rigidBodyModes(const Vectors& coordinates,
                                     const Teuchos::RCP<const Tpetra::Map<>>& rows) {
  const auto axes = static_cast<int>(coordinates.getNumVectors());
  std::vector<double> centre(axes);
  coordinates.meanValue(Teuchos::arrayViewFromVector(centre));
  const auto modes = Teuchos::rcp(new Vectors(rows, axes * (axes + 1) / 2));
  const auto place = coordinates.getLocalViewHost(Tpetra::Access::ReadOnly);
  const auto mode = modes->getLocalViewHost(Tpetra::Access::ReadWrite);
  for (std::size_t node = 0; node < coordinates.getLocalLength(); ++node) {
    int rotation = axes;
    for (int a = 0; a < axes; ++a) {
      mode(node * axes + a, a) = 1;
      for (int b = 0; b < a; ++b, ++rotation) {
        mode(node * axes + a, rotation) = place(node, b) - centre[b];
        mode(node * axes + b, rotation) = centre[a] - place(node, a);
      }
    }
  }
  return modes;
}

}  // namespace

Teuchos::RCP<const Operator> mueLuFor(const Teuchos::RCP<const Operator>& A,
                                      const Teuchos::ParameterList& hints) {
  const int equations = hints.isParameter(blockSizeKey) ? hints.get<int>(blockSizeKey) : 1;
  // With a gradient, they are those of its columns.
  const bool hasEdges =
      hints.isSublist(userDataKey) && hints.sublist(userDataKey).isParameter(gradientKey);
  const Teuchos::RCP<Vectors> coordinates =
      hasEdges ? Teuchos::null : copyOfHint(hints, coordinatesKey);
  Teuchos::RCP<Vectors> nullSpace = copyOfHint(hints, nullSpaceKey);
  // MLRSAI makes these of the coordinates, and MueLu by its defaults does not.
  if (nullSpace.is_null() && !coordinates.is_null() && equations > 1 &&
      static_cast<std::size_t>(equations) == coordinates->getNumVectors()) {
    nullSpace = rigidBodyModes(*coordinates, A->getDomainMap());
  }

  // The fields are left out: its defaults make no use of them, and older releases refuse the key.
  Teuchos::ParameterList settings;
  settings.set("verbosity", "none");
  settings.set(blockSizeKey, equations);
  if (!coordinates.is_null()) settings.sublist(userDataKey).set(coordinatesKey, coordinates);
  if (!nullSpace.is_null()) settings.sublist(userDataKey).set(nullSpaceKey, nullSpace);
  return MueLu::CreateTpetraPreconditioner(Teuchos::rcp_const_cast<Operator>(A), settings);
}

}  // namespace Ifpack2RSAI::cli
