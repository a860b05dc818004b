#pragma once

// Between our rows and Tpetra's matrices, which share their arrays.

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Import_Util.hpp>

#include "sparse/distributed_matrix.hpp"
#include "tpetra/trilinos_compat.hpp"
#include "tpetra/views.hpp"

namespace Ifpack2RSAI {

template <class Crs>
void checkEntryCount(Offset entries) {
  using Start = typename Crs::local_matrix_device_type::row_map_type::non_const_value_type;
  if (entries > static_cast<Offset>(std::numeric_limits<Start>::max()))
    throw std::runtime_error("Ifpack2RSAI: a rank has more entries than this Tpetra can count.");
}

template <class Crs, class Scalar>
auto localMatrixOf(const Lines<Scalar>& rows, Index columns) {
  using Local = typename Crs::local_matrix_device_type;
  using Starts = typename Local::row_map_type::non_const_type;
  checkEntryCount<Crs>(rows.entries());
  return Local("Ifpack2RSAI::matrix", rows.count(), columns, rows.entries(),
               viewOf<typename Local::values_type>(rows.value), viewOf<Starts>(rows.start),
               viewOf<typename Local::index_type>(rows.index));
}

/// With these own indices, and the communicator and base of `like`. Collective.
template <class Crs>
MapPointer<Crs> mapOf(const std::vector<typename Crs::global_ordinal_type>& own,
                      const typename Crs::map_type& like) {
  return Teuchos::rcp(
      new typename Crs::map_type(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                 Teuchos::ArrayView<const typename Crs::global_ordinal_type>(own),
                                 like.getIndexBase(), like.getComm()));
}

/// From 0, rank after rank. Collective.
template <class Crs>
MapPointer<Crs> contiguousMap(std::size_t own, const typename Crs::map_type& like) {
  return Teuchos::rcp(new typename Crs::map_type(
      Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), own, 0, like.getComm()));
}

/// The rows of a matrix that assembled() made. On a GPU, Tpetra refuses to show a matrix to the
/// host while they live, so none that the user can reach may be kept in this form.
template <class Crs>
DetachedRows<ScalarOf<Crs>> detached(const Crs& A) {
  const auto local = A.getLocalMatrixDevice();
  DetachedRows<ScalarOf<Crs>> part{
      {arrayOf<Offset>(local.graph.row_map), arrayOf<Index>(local.graph.entries),
       arrayOf<ScalarOf<Crs>>(local.values)},
      {}};
  const auto import = A.getGraph()->getImporter();
  if (import.is_null()) return part;
  Teuchos::Array<int> owners;
  Tpetra::Import_Util::getRemotePIDs(*import, owners);
  const auto remote = import->getRemoteLIDs();
  part.ghosts.resize(remote.size());
  for (int g = 0; g < remote.size(); ++g) {
    part.ghosts[remote[g] - compat::localSize(*A.getDomainMap())] = {
        A.getColMap()->getGlobalElement(remote[g]), owners[g]};
  }
  return part;
}

/// From the ghosts to the local indices of a column map, if that has them all.
template <class Map>
std::optional<Renumbering> placesIn(const Map& map, Index own, const std::vector<Address>& ghosts) {
  std::vector<Index> places;
  bool moves = false;
  for (const Address& ghost : ghosts) {
    const auto place = static_cast<Index>(
        map.getLocalElement(static_cast<typename Map::global_ordinal_type>(ghost.global)));
    if (place < own) return std::nullopt;
    moves |= place != own + static_cast<Index>(places.size());
    places.push_back(place);
  }
  return moves ? Renumbering{own, toArray(places)} : Renumbering{largestValue<Index>, {}};
}

/// To the own indices of `domain`, and then those ghosts. Collective.
template <class Crs>
auto importOf(const MapPointer<Crs>& domain, const std::vector<Address>& ghosts) {
  const auto own = static_cast<Index>(compat::localSize(*domain));
  std::vector<typename Crs::global_ordinal_type> columns;
  columns.reserve(own + ghosts.size());
  Teuchos::Array<int> owners;
  for (Index l = 0; l < own; ++l) columns.push_back(domain->getGlobalElement(l));
  for (const Address& ghost : ghosts) {
    columns.push_back(ghost.global);
    owners.push_back(ghost.owner);
  }
  const auto import =
      Teuchos::rcp(new typename Crs::import_type(domain, mapOf<Crs>(columns, *domain), owners));
  // A blocking send would wait for the receiver, where a product has local work to do.
  const auto sending = Teuchos::parameterList();
  sending->set("Send type", "Isend");
  import->getDistributor().setParameterList(sending);
  return import;
}

/// A fill-complete matrix, from rows that are sorted by local index. `import` serves again if it
/// has the same domain, and brings all the ghosts. Collective.
template <class Crs>
Teuchos::RCP<const Crs> assembled(const DetachedRows<ScalarOf<Crs>>& A,
                                  const MapPointer<Crs>& range, const MapPointer<Crs>& domain,
                                  Teuchos::RCP<const typename Crs::import_type> import = {}) {
  const auto own = static_cast<Index>(compat::localSize(*domain));
  const Comm& comm = *domain->getComm();
  std::optional<Renumbering> places;
  if (!import.is_null() && import->getSourceMap().get() == domain.get())
    places = placesIn(*import->getTargetMap(), own, A.ghosts);
  int hasGhosts = A.ghosts.empty() ? 0 : 1, needsImport = places ? 0 : 1;
  maxInPlace(comm, Status(comm, [&] { checkEntryCount<Crs>(A.rows.entries()); }), hasGhosts,
             needsImport);

  Lines<ScalarOf<Crs>> rows = A.rows;
  if (hasGhosts == 0) {
    import = Teuchos::null;
  } else if (needsImport > 0 || !places) {
    import = importOf<Crs>(domain, A.ghosts);
  } else if (places->others.size() > 0) {
    rows = sorted(renumbered(rows, *places));
  }
  const MapPointer<Crs> columns = hasGhosts > 0 ? import->getTargetMap() : domain;
  return Teuchos::rcp(
      new Crs(localMatrixOf<Crs>(rows, static_cast<Index>(compat::localSize(*columns))), range,
              columns, domain, range, import, Teuchos::null));
}

/// A matrix from the range of P to its domain, with a row for each local column of P. A product
/// with it is local, and then the plan of P, run backwards, adds up the rows at their owners.
/// Collective.
template <class Crs>
Teuchos::RCP<const Crs> assembledAgainst(const Crs& P, const Lines<ScalarOf<Crs>>& rows) {
  Teuchos::RCP<const typename Crs::export_type> toOwners;
  if (const auto import = P.getGraph()->getImporter(); !import.is_null())
    toOwners = Teuchos::rcp(new typename Crs::export_type(*import));
  return Teuchos::rcp(
      new Crs(localMatrixOf<Crs>(rows, static_cast<Index>(compat::localRowCount(P))), P.getColMap(),
              P.getRowMap(), P.getRowMap(), P.getDomainMap(), Teuchos::null, toOwners));
}

template <class Crs>
Teuchos::RCP<const Crs> assembled(
    const DistributedRows<ScalarOf<Crs>>& A, const MapPointer<Crs>& range,
    const MapPointer<Crs>& domain,
    const Teuchos::RCP<const typename Crs::import_type>& import = {}) {
  return assembled<Crs>(DetachedRows<ScalarOf<Crs>>{A.rows, A.columns.ghosts()}, range, domain,
                        import);
}

}  // namespace Ifpack2RSAI
