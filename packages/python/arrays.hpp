#pragma once

// Between NumPy's arrays and Tpetra's objects on one rank. ifpack2rsai/_inputs.py has checked them.

#include <nanobind/ndarray.h>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

#include <tuple>
#include <vector>

#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::python {

namespace nb = nanobind;
using Teuchos::rcp;
using Teuchos::RCP;
using Map = Tpetra::Map<>;

template <class T>
using List = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// A block of vectors, each of which is contiguous.
template <class T>
using Block = nb::ndarray<T, nb::ndim<2>, nb::f_contig, nb::device::cpu>;

/// The starts of the rows, the columns, the values, and the number of columns.
template <class Scalar>
using Csr = std::tuple<List<std::int64_t>, List<std::int32_t>, List<Scalar>, std::size_t>;

/// Its communicator is not MPI's, so MPI need not run, and mpi4py may start and end it at any time.
inline RCP<const Map> serialMap(std::size_t size) {
  return rcp(new Map(size, 0, rcp(new Teuchos::SerialComm<int>)));
}

template <class View, class T>
View viewWithCopyOf(const List<T>& list) {
  View view(Kokkos::view_alloc("ifpack2rsai", Kokkos::WithoutInitializing), list.size());
  const auto host = Kokkos::create_mirror_view(view);
  std::copy_n(list.data(), list.size(), host.data());
  Kokkos::deep_copy(view, host);
  return view;
}

template <class Scalar>
RCP<const Tpetra::CrsMatrix<Scalar>> matrixOf(const Csr<Scalar>& csr, const RCP<const Map>& rows) {
  using Local = typename Tpetra::CrsMatrix<Scalar>::local_matrix_device_type;
  const auto& [starts, columns, values, width] = csr;
  const RCP<const Map> domain = width == compat::localSize(*rows) ? rows : serialMap(width);
  const auto A = rcp(new Tpetra::CrsMatrix<Scalar>(
      rows, domain, viewWithCopyOf<typename Local::row_map_type::non_const_type>(starts),
      viewWithCopyOf<typename Local::index_type::non_const_type>(columns),
      viewWithCopyOf<typename Local::values_type>(values)));
  A->expertStaticFillComplete(domain, rows);
  return A;
}

template <class T>
RCP<Tpetra::MultiVector<T>> copyOfBlock(const Block<const T>& block, const RCP<const Map>& map) {
  const auto X = rcp(new Tpetra::MultiVector<T>(map, block.shape(1), false));
  for (std::size_t j = 0; j < block.shape(1); ++j)
    std::copy_n(block.data() + j * block.shape(0), block.shape(0), X->getDataNonConst(j).get());
  return X;
}

/// Calls `use` with Tpetra's vectors for two blocks, and leaves in y what it made of the second.
/// On a CPU they are NumPy's own memory.
template <class Scalar, class Use>
void withVectors(const Block<const Scalar>& x, const Block<Scalar>& y, const RCP<const Map>& map,
                 const Use& use) {
  using Vectors = Tpetra::MultiVector<Scalar>;
  using View = typename Vectors::dual_view_type::t_dev;
  if constexpr (std::is_same_v<typename View::memory_space, Kokkos::HostSpace>) {
    const auto around = [&](const Scalar* data) {
      auto* const values = reinterpret_cast<typename View::value_type*>(const_cast<Scalar*>(data));
      return Vectors(map, View(values, x.shape(0), x.shape(1)));
    };
    Vectors Y = around(y.data());
    use(around(x.data()), Y);
  } else {
    Vectors Y(map, x.shape(1));
    use(*copyOfBlock(x, map), Y);
    for (std::size_t j = 0; j < y.shape(1); ++j)
      std::copy_n(Y.getData(j).get(), y.shape(0), y.data() + j * y.shape(0));
  }
}

/// The entries of a matrix, by their global indices.
template <class Scalar>
struct Entries {
  std::vector<std::int32_t> rows, columns;
  std::vector<Scalar> values;
};

template <class Scalar>
Entries<Scalar> entriesOf(const Tpetra::CrsMatrix<Scalar>& M) {
  const auto local = M.getLocalMatrixHost();
  Entries<Scalar> entries;
  for (int i = 0; i < local.numRows(); ++i) {
    for (auto e = local.graph.row_map(i); e < local.graph.row_map(i + 1); ++e) {
      entries.rows.push_back(static_cast<std::int32_t>(M.getRowMap()->getGlobalElement(i)));
      entries.columns.push_back(
          static_cast<std::int32_t>(M.getColMap()->getGlobalElement(local.graph.entries(e))));
      entries.values.push_back(static_cast<Scalar>(local.values(e)));
    }
  }
  return entries;
}

/// NumPy takes the memory over.
template <class T>
nb::ndarray<nb::numpy, T, nb::ndim<1>> arrayOf(std::vector<T> values) {
  auto* const kept = new std::vector<T>(std::move(values));
  const nb::capsule owner(kept, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return {kept->data(), {kept->size()}, owner};
}

}  // namespace Ifpack2RSAI::python
