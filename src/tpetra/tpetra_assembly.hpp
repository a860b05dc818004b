#pragma once

#include <Tpetra_CrsMatrix.hpp>

#include "sparse/distributed_matrix.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI {

/// The array itself where Tpetra's type allows, and else a copy in Tpetra's type and memory.
template <class View, class T>
View sharedOrCopied(const Array<T>& array) {
  if constexpr (std::is_same_v<typename View::value_type, T> &&
                std::is_same_v<typename View::memory_space, Kokkos::HostSpace>) {
    return array;
  } else {
    const View view(Kokkos::view_alloc(Kokkos::WithoutInitializing, array.label()),
                    array.extent(0));
    const auto host = Kokkos::create_mirror_view(view);
    std::copy_n(array.data(), array.extent(0), host.data());
    Kokkos::deep_copy(view, host);
    return view;
  }
}

template <class Crs, class Scalar>
auto localMatrixOf(const Lines<Scalar>& rows, Index columns) {
  using Local = typename Crs::local_matrix_device_type;
  using Starts = typename Local::row_map_type::non_const_type;
  if (rows.entries() >
      static_cast<Offset>(std::numeric_limits<typename Starts::value_type>::max())) {
    throw std::runtime_error("Ifpack2RSAI: a rank has more entries than this Tpetra can count.");
  }
  return Local("Ifpack2RSAI::matrix", rows.count(), columns, rows.entries(),
               sharedOrCopied<typename Local::values_type>(rows.value),
               sharedOrCopied<Starts>(rows.start),
               sharedOrCopied<typename Local::index_type>(rows.index));
}

/// Makes fill-complete matrices. It keeps the last Import, which serves again for the same ghosts.
template <class Crs>
class CrsAssembler {
 public:
  using Map = typename Crs::map_type;
  using MapPointer = Teuchos::RCP<const Map>;

  /// The rows are sorted by local index. Collective.
  Teuchos::RCP<const Crs> operator()(const DistributedRows<typename Crs::impl_scalar_type>& A,
                                     const MapPointer& range, const MapPointer& domain) {
    const auto local = localMatrixOf<Crs>(A.rows, A.columns.size());
    auto ghosts = static_cast<std::int64_t>(A.columns.ghosts().size());
    std::int64_t objections = suits(A.columns, domain) ? 0 : 1;
    Teuchos::RCP<const Crs> matrix;
    A.columns.team().inLockstep(
        [&] {
          builtImport_ = ghosts > 0 && objections > 0;
          if (builtImport_) import_ = importFor(A.columns, domain);
          if (ghosts == 0) import_ = Teuchos::null;
          const MapPointer columns = ghosts > 0 ? import_->getTargetMap() : domain;
          matrix =
              Teuchos::rcp(new Crs(local, range, columns, domain, range, import_, Teuchos::null));
        },
        Totals().sum(ghosts).sum(objections));
    return matrix;
  }

  /// Whether the last call had to make a Tpetra::Import.
  bool builtImport() const { return builtImport_; }

 private:
  using GO = typename Crs::global_ordinal_type;
  using Import = typename Crs::import_type;

  bool suits(const Numbering& columns, const MapPointer& domain) const {
    if (import_.is_null() || import_->getSourceMap().get() != domain.get()) return false;
    const Map& target = *import_->getTargetMap();
    bool isSame = compat::localSize(target) == static_cast<std::size_t>(columns.size());
    for (Index l = columns.ownCount(); isSame && l < columns.size(); ++l) {
      isSame = target.getGlobalElement(l) == columns.globalOf(l);
    }
    return isSame;
  }

  static Teuchos::RCP<const Import> importFor(const Numbering& columns, const MapPointer& domain) {
    std::vector<GO> indices(columns.size());
    for (Index l = 0; l < columns.size(); ++l) indices[l] = static_cast<GO>(columns.globalOf(l));
    Teuchos::Array<int> owners;
    for (const Address& ghost : columns.ghosts()) owners.push_back(ghost.owner);
    const MapPointer target(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                    Teuchos::ArrayView<const GO>(indices), domain->getIndexBase(),
                                    domain->getComm()));
    return Teuchos::rcp(new Import(domain, target, owners));
  }

  Teuchos::RCP<const Import> import_;
  bool builtImport_ = false;
};

}  // namespace Ifpack2RSAI
