# Defines Ifpack2RSAI::trilinos: Ifpack2 with all that it needs, MPI included.
# Trilinos 13 has no such target of its own.
if(TARGET Ifpack2RSAI::trilinos)
  return()
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Trilinos REQUIRED COMPONENTS Ifpack2)

add_library(Ifpack2RSAI::trilinos INTERFACE IMPORTED)
target_include_directories(Ifpack2RSAI::trilinos INTERFACE ${Trilinos_INCLUDE_DIRS})
target_link_libraries(Ifpack2RSAI::trilinos INTERFACE
  ${Ifpack2_LIBRARIES} ${Ifpack2_TPL_LIBRARIES} MPI::MPI_CXX)
if(Trilinos_CXX_COMPILER_FLAGS MATCHES "openmp")
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(Ifpack2RSAI::trilinos INTERFACE OpenMP::OpenMP_CXX)
endif()
