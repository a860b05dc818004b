// MPI's profiling interface lets a program define a call itself, and pass it on under another name.

#include "support/collective_counter.hpp"

#include <mpi.h>

namespace {
int calls = 0;
}

int Ifpack2RSAI::testing::collectivesIn(const std::function<void()>& step) {
  const int before = calls;
  step();
  return calls - before;
}

using In = const void*;
using Out = void*;
using Counts = const int*;
using Type = MPI_Datatype;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parameter lists.
#define COUNT(NAME, PARAMETERS, ARGUMENTS) \
  int MPI_##NAME PARAMETERS {              \
    ++calls;                               \
    return PMPI_##NAME ARGUMENTS;          \
  }
// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
COUNT(Allreduce, (In a, Out b, int n, Type t, MPI_Op o, MPI_Comm c), (a, b, n, t, o, c))
COUNT(Scan, (In a, Out b, int n, Type t, MPI_Op o, MPI_Comm c), (a, b, n, t, o, c))
COUNT(Iallreduce, (In a, Out b, int n, Type t, MPI_Op o, MPI_Comm c, MPI_Request* r),
      (a, b, n, t, o, c, r))
COUNT(Reduce, (In a, Out b, int n, Type t, MPI_Op o, int r, MPI_Comm c), (a, b, n, t, o, r, c))
COUNT(Reduce_scatter, (In a, Out b, Counts n, Type t, MPI_Op o, MPI_Comm c), (a, b, n, t, o, c))
COUNT(Bcast, (Out a, int n, Type t, int r, MPI_Comm c), (a, n, t, r, c))
COUNT(Barrier, (MPI_Comm c), (c))
COUNT(Ibarrier, (MPI_Comm c, MPI_Request* r), (c, r))
COUNT(Comm_dup, (MPI_Comm c, MPI_Comm* d), (c, d))
COUNT(Allgather, (In a, int n, Type t, Out b, int m, Type u, MPI_Comm c), (a, n, t, b, m, u, c))
COUNT(Alltoall, (In a, int n, Type t, Out b, int m, Type u, MPI_Comm c), (a, n, t, b, m, u, c))
COUNT(Gather, (In a, int n, Type t, Out b, int m, Type u, int r, MPI_Comm c),
      (a, n, t, b, m, u, r, c))
COUNT(Scatter, (In a, int n, Type t, Out b, int m, Type u, int r, MPI_Comm c),
      (a, n, t, b, m, u, r, c))
// clang-format on
