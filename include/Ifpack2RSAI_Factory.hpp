#ifndef IFPACK2RSAI_FACTORY_HPP
#define IFPACK2RSAI_FACTORY_HPP

// Explicit calls, for programs in which Ifpack2::Factory cannot be taught our names.

#include <Ifpack2_Details_Factory.hpp>

#include <string>

#include "Ifpack2_PSAI.hpp"
#include "Ifpack2_RSAI.hpp"
#include "Ifpack2_SPAI.hpp"

namespace Ifpack2RSAI {

/// The Tpetra::RowMatrix that a kind of matrix derives from.
template <class Matrix>
using RowMatrixOf =
    Tpetra::RowMatrix<typename Matrix::scalar_type, typename Matrix::local_ordinal_type,
                      typename Matrix::global_ordinal_type, typename Matrix::node_type>;

/// A new Ifpack2::RSAI, SPAI or PSAI. A may be null.
template <class Matrix>
Teuchos::RCP<ApproximateInverse<RowMatrixOf<Matrix>>> create(Method method,
                                                             const Teuchos::RCP<Matrix>& A) {
  using RowMatrix = RowMatrixOf<Matrix>;
  if (method == Method::spai) return Teuchos::rcp(new Ifpack2::SPAI<RowMatrix>(A));
  if (method == Method::psai) return Teuchos::rcp(new Ifpack2::PSAI<RowMatrix>(A));
  return Teuchos::rcp(new Ifpack2::RSAI<RowMatrix>(A));
}

/// Ifpack2::Factory::create, but sure to know "RSAI", "SPAI" and "PSAI" however it is linked.
template <class Matrix, class SC = typename Matrix::scalar_type,
          class LO = typename Matrix::local_ordinal_type,
          class GO = typename Matrix::global_ordinal_type, class NT = typename Matrix::node_type>
Teuchos::RCP<Ifpack2::Preconditioner<SC, LO, GO, NT>> create(const std::string& name,
                                                             const Teuchos::RCP<Matrix>& A) {
  if (const auto method = methodNamed(name)) return Ifpack2RSAI::create(*method, A);
  return Ifpack2::Details::Factory<SC, LO, GO, NT>().create(name, A);
}

}  // namespace Ifpack2RSAI

#endif
