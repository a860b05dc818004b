#pragma once

#include <Tpetra_CrsMatrix.hpp>

#include "inverse/build_inverse.hpp"
#include "tpetra/tpetra_ownership.hpp"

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

/// M as a fill-complete matrix from the range of A to its domain. Collective.
template <class Crs, class Scalar, class Map>
Teuchos::RCP<Crs> assembleCrsMatrix(const Inverse<Scalar>& M, TpetraOwnership<Map>& rangeOfA,
                                    const TpetraOwnership<Map>& domainOfA) {
  using Local = typename Crs::local_matrix_device_type;
  using Starts = typename Local::row_map_type::non_const_type;
  together(rangeOfA.comm(), [&] {
    using Limits = std::numeric_limits<typename Starts::value_type>;
    if (M.rows.entries() <= static_cast<Offset>(Limits::max())) return;
    throw std::runtime_error(
        "Ifpack2RSAI: a rank has more entries of M than this Tpetra can count.");
  });
  const auto importer = rangeOfA.importerFor(M.columns.ghosts());
  const auto columnMap = importer.is_null() ? rangeOfA.map() : importer->getTargetMap();
  const Local local("Ifpack2RSAI::M", M.rows.count(), M.columns.size(), M.rows.entries(),
                    sharedOrCopied<typename Local::values_type>(M.rows.value),
                    sharedOrCopied<Starts>(M.rows.start),
                    sharedOrCopied<typename Local::index_type>(M.rows.index));
  return Teuchos::rcp(new Crs(local, domainOfA.map(), columnMap, rangeOfA.map(), domainOfA.map(),
                              importer, Teuchos::null));
}

}  // namespace Ifpack2RSAI
