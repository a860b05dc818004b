# Defines the target Ifpack2RSAI::trilinos: Ifpack2 with all that it needs, MPI included. Sets
#   Ifpack2RSAI_TRILINOS_PACKAGES       the folder with a CMake folder for each of its packages
#   Ifpack2RSAI_TRILINOS_IS_SHARED      whether its libraries are shared
#   Ifpack2RSAI_TRILINOS_INCLUDE_DIRS   where Ifpack2's headers are
#
# TrilinosConfig.cmake takes effect only once, with the components of the first caller. So this asks
# for Ifpack2 alone, inside a function, and leaves a client's own find_package(Trilinos) unharmed.
function(ifpack2rsai_find_trilinos)
  if(EXISTS "${Trilinos_DIR}/../Ifpack2/Ifpack2Config.cmake")
    get_filename_component(Ifpack2_DIR "${Trilinos_DIR}/../Ifpack2" ABSOLUTE)
  endif()
  find_package(Ifpack2 CONFIG QUIET HINTS ${Trilinos_ROOT} ENV Trilinos_ROOT)
  if(NOT Ifpack2_FOUND)
    message(FATAL_ERROR
      "Ifpack2RSAI needs Trilinos with its package Ifpack2, and found none. On Debian or Ubuntu:\n"
      "  sudo apt-get install trilinos-all-dev libptscotch-dev libopenmpi-dev\n"
      "For a Trilinos of your own, set the environment variable Trilinos_ROOT to its prefix.")
  endif()
  get_filename_component(packages "${Ifpack2_DIR}" DIRECTORY)
  set(Ifpack2RSAI_TRILINOS_PACKAGES "${packages}" PARENT_SCOPE)
  if(TARGET Ifpack2::ifpack2)
    get_target_property(type Ifpack2::ifpack2 TYPE)
    string(COMPARE EQUAL ${type} SHARED_LIBRARY Ifpack2_BUILD_SHARED_LIBS)
    get_target_property(Ifpack2_INCLUDE_DIRS Ifpack2::ifpack2 INTERFACE_INCLUDE_DIRECTORIES)
  endif()
  set(Ifpack2RSAI_TRILINOS_INCLUDE_DIRS "${Ifpack2_INCLUDE_DIRS}" PARENT_SCOPE)
  set(Ifpack2RSAI_TRILINOS_IS_SHARED "${Ifpack2_BUILD_SHARED_LIBS}" PARENT_SCOPE)
  if(TARGET Ifpack2RSAI::trilinos)
    return()
  endif()

  add_library(Ifpack2RSAI::trilinos INTERFACE IMPORTED)
  if(TARGET Ifpack2::all_libs)
    target_link_libraries(Ifpack2RSAI::trilinos INTERFACE Ifpack2::all_libs)
  else()
    foreach(folder IN LISTS Ifpack2_INCLUDE_DIRS)
      get_filename_component(folder "${folder}" ABSOLUTE)
      target_include_directories(Ifpack2RSAI::trilinos INTERFACE "${folder}")
    endforeach()
    target_link_libraries(Ifpack2RSAI::trilinos INTERFACE
      ${Ifpack2_LIBRARIES} ${Ifpack2_TPL_LIBRARIES})
  endif()

  if(NOT TARGET MPI::MPI_CXX)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX)
  endif()
  target_link_libraries(Ifpack2RSAI::trilinos INTERFACE MPI::MPI_CXX)
  if(Ifpack2_CXX_FLAGS MATCHES "openmp")
    find_package(OpenMP REQUIRED COMPONENTS CXX)
    target_link_libraries(Ifpack2RSAI::trilinos INTERFACE OpenMP::OpenMP_CXX)
  endif()
endfunction()

ifpack2rsai_find_trilinos()
