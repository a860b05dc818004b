#include "preconditioner/approximate_inverse_def.hpp"
#include "preconditioner/mlrsai_def.hpp"
#include "preconditioner/preconditioner_def.hpp"
#include "preconditioner/tpetra_types.hpp"

TPETRA_ETI_MANGLING_TYPEDEFS()

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define INSTANTIATE(SC, LO, GO, NT)                                                  \
  template class Ifpack2RSAI::PreconditionerBase<Tpetra::RowMatrix<SC, LO, GO, NT>>; \
  template class Ifpack2RSAI::ApproximateInverse<Tpetra::RowMatrix<SC, LO, GO, NT>>; \
  template class Ifpack2::MLRSAI<Tpetra::RowMatrix<SC, LO, GO, NT>>;
// NOLINTEND(bugprone-macro-parentheses)
#define INSTANTIATE_ON(LO, GO, NT) IFPACK2RSAI_FOR_EACH_TPETRA_SCALAR(INSTANTIATE, LO, GO, NT)
TPETRA_INSTANTIATE_LGN(INSTANTIATE_ON)
