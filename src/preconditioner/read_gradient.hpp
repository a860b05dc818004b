#pragma once

#include "multilevel/structure/hints.hpp"
#include "tpetra/maps.hpp"

namespace Ifpack2RSAI {

template <class Error = std::invalid_argument>
[[noreturn]] void refuseHint(const std::string& name, const std::string& cause) {
  throw Error("Ifpack2::MLRSAI::compute: \"" + name + "\" " + cause + ".");
}

/// Null where none is given. Throws on this rank alone unless it is a matrix with the rows of A.
template <class Crs>
Teuchos::RCP<const Crs> checkedGradient(const Teuchos::any& given,
                                        const typename Crs::map_type& rows) {
  Teuchos::RCP<const Crs> D0;
  if (given.type() == typeid(Teuchos::RCP<Crs>)) {
    D0 = Teuchos::any_cast<Teuchos::RCP<Crs>>(given);
  } else if (given.type() == typeid(Teuchos::RCP<const Crs>)) {
    D0 = Teuchos::any_cast<Teuchos::RCP<const Crs>>(given);
  } else if (given.type() != typeid(void) && given.type() != typeid(Teuchos::ENull)) {
    refuseHint("D0", "is of type " + given.typeName() +
                         ", but must be an RCP to a Tpetra::CrsMatrix of the types of A");
  }
  if (D0.is_null()) return D0;
  if (!D0->isFillComplete()) refuseHint("D0", "is not fill complete");
  const auto& own = *D0->getRangeMap();
  if (own.getGlobalNumElements() != rows.getGlobalNumElements()) {
    refuseHint("D0", "has " + std::to_string(own.getGlobalNumElements()) +
                         " rows, but must have one for each of the " +
                         std::to_string(rows.getGlobalNumElements()) +
                         " rows of A, and a column for each node");
  }
  if (own.getComm()->getSize() != rows.getComm()->getSize() ||
      compat::localSize(own) != compat::localSize(rows) || !own.isLocallyFitted(rows))
    refuseHint("D0", "has another range map than the rows of A");
  return D0;
}

/// Our copy of one that all ranks have checked. Collective.
template <class Crs>
DistributedRows<ScalarOf<Crs>> rowsOfGradient(const Crs& D0) {
  using Error = Shared<std::invalid_argument>;
  const Maps<Crs> maps(D0);
  if (!maps.areOneToOne())
    refuseHint<Error>("D0", "has a domain map that gives a node to several ranks");
  std::optional<DistributedRows<ScalarOf<Crs>>> rows;
  try {
    rows = maps.readRows(D0);
  } catch (const Shared<std::runtime_error>& error) {
    // The reader speaks of every matrix as A.
    const std::string text = error.what(), ofA = "A has ";
    if (text.find(ofA) == std::string::npos) throw;
    const auto cause = text.find(ofA) + 2;
    refuseHint<Error>("D0", text.substr(cause, text.find('.', cause) - cause));
  }
  const auto isNobodys = [](const Address& node) { return node.owner == Address::nobody; };
  const auto& ghosts = rows->columns.ghosts();
  if (onAnyRank(*D0.getComm(), std::any_of(ghosts.begin(), ghosts.end(), isNobodys)))
    refuseHint<Error>("D0", "has a column that is not in its domain map");
  return *rows;
}

}  // namespace Ifpack2RSAI
