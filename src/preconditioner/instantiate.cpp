#include <TpetraCore_ETIHelperMacros.h>

#include "preconditioner/approximate_inverse_def.hpp"
#include "preconditioner/preconditioner_def.hpp"

TPETRA_ETI_MANGLING_TYPEDEFS()

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define INSTANTIATE(SC, LO, GO, NT)                                                  \
  template class Ifpack2RSAI::PreconditionerBase<Tpetra::RowMatrix<SC, LO, GO, NT>>; \
  template class Ifpack2RSAI::ApproximateInverse<Tpetra::RowMatrix<SC, LO, GO, NT>>;
// NOLINTEND(bugprone-macro-parentheses)
TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(INSTANTIATE)
