// The header that release 0.1 had for Ifpack2RSAI_ApproximateInverse.hpp. Where Trilinos has one of
// this name, it stands aside.
#if __has_include(<Ifpack2_SparseApproximateInverse_decl.hpp>)
#pragma GCC system_header
#include_next <Ifpack2_SparseApproximateInverse.hpp>
#else
#include "Ifpack2RSAI_ApproximateInverse.hpp"
#endif
