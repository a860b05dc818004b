#pragma once

// Between our rows and Tpetra's matrices, which share their arrays.

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Import_Util.hpp>

#include "sparse/distributed_matrix.hpp"
#include "tpetra/trilinos_compat.hpp"
#include "tpetra/views.hpp"

namespace Ifpack2RSAI {

template <class Crs, class Scalar>
auto localMatrixOf(const Lines<Scalar>& rows, Index columns) {
  using Local = typename Crs::local_matrix_device_type;
  using Starts = typename Local::row_map_type::non_const_type;
  if (rows.entries() >
      static_cast<Offset>(std::numeric_limits<typename Starts::value_type>::max())) {
    throw std::runtime_error("Ifpack2RSAI: a rank has more entries than this Tpetra can count.");
  }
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
  MapPointer<Crs> map;
  communicating(*like.getComm(), [&] {
    map = Teuchos::rcp(new typename Crs::map_type(
        Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), own, 0, like.getComm()));
  });
  return map;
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

/// A fill-complete matrix, from rows that are sorted by local index and ghosts that are sorted by
/// owner. `import` is used again if it has the same domain and ghosts. Collective.
template <class Crs>
Teuchos::RCP<const Crs> assembled(const DetachedRows<ScalarOf<Crs>>& A,
                                  const MapPointer<Crs>& range, const MapPointer<Crs>& domain,
                                  Teuchos::RCP<const typename Crs::import_type> import = {}) {
  const auto own = static_cast<Index>(compat::localSize(*domain));
  bool suits = !import.is_null() && import->getSourceMap().get() == domain.get() &&
               import->getNumRemoteIDs() == A.ghosts.size();
  for (Offset g = 0; suits && g < A.ghosts.size(); ++g) {
    suits =
        import->getTargetMap()->getGlobalElement(own + static_cast<Index>(g)) == A.ghosts[g].global;
  }
  int hasGhosts = A.ghosts.empty() ? 0 : 1, needsImport = suits ? 0 : 1;
  const Comm& comm = *domain->getComm();
  maxInPlace(comm, hasGhosts, needsImport);

  std::vector<typename Crs::global_ordinal_type> columns;
  columns.reserve(needsImport > 0 && hasGhosts > 0 ? own + A.ghosts.size() : 0);
  Teuchos::Array<int> owners;
  for (Index l = 0; l < own * hasGhosts * needsImport; ++l)
    columns.push_back(domain->getGlobalElement(l));
  for (const Address& ghost : A.ghosts) {
    columns.push_back(ghost.global);
    owners.push_back(ghost.owner);
  }
  const auto local = localMatrixOf<Crs>(A.rows, own + static_cast<Index>(A.ghosts.size()));
  Teuchos::RCP<const Crs> matrix;
  communicating(comm, [&] {
    if (hasGhosts == 0) {
      import = Teuchos::null;
    } else if (needsImport > 0) {
      import =
          Teuchos::rcp(new typename Crs::import_type(domain, mapOf<Crs>(columns, *domain), owners));
    }
    matrix = Teuchos::rcp(new Crs(local, range, hasGhosts > 0 ? import->getTargetMap() : domain,
                                  domain, range, import, Teuchos::null));
  });
  return matrix;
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
