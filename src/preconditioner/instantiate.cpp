#include <TpetraCore_ETIHelperMacros.h>

#include "preconditioner/sparse_approximate_inverse_def.hpp"

TPETRA_ETI_MANGLING_TYPEDEFS()

#define INSTANTIATE(SC, LO, GO, NT) \
  template class Ifpack2::SparseApproximateInverse<Tpetra::RowMatrix<SC, LO, GO, NT>>;
TPETRA_INSTANTIATE_SLGN_NO_ORDINAL_SCALAR(INSTANTIATE)
