find_package(nlohmann_json 3.9 REQUIRED)
find_path(HYPRE_INCLUDE_DIR HYPRE_parcsr_ls.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)

add_executable(rsai-measure
  measure/application.cpp
  measure/main.cpp
  measure/meter.cpp
  measure/tpetra_file_reader.cpp
  measure/workbench.cpp
  ../test/support/collective_counter.cpp)
target_include_directories(rsai-measure PRIVATE ../test)
target_link_libraries(rsai-measure PRIVATE
  rsai_driver rsai_io rsai_matching nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
rsai_compile_together(rsai-measure -O1)
# It times Tpetra's reader, which is compiled here.
set_source_files_properties(measure/tpetra_file_reader.cpp PROPERTIES COMPILE_OPTIONS -O3)

if(HYPRE_INCLUDE_DIR AND HYPRE_LIBRARY)
  target_sources(rsai-measure PRIVATE measure/hypre_solvers.cpp measure/parasails.cpp)
  target_compile_definitions(rsai-measure PRIVATE IFPACK2RSAI_HAVE_HYPRE)
  target_include_directories(rsai-measure SYSTEM PRIVATE ${HYPRE_INCLUDE_DIR})
  target_link_libraries(rsai-measure PRIVATE ${HYPRE_LIBRARY})
else()
  message(STATUS "hypre was not found, so rsai-bench leaves out ParaSails, FSAI and BoomerAMG")
endif()

find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse)
find_library(UMFPACK_LIBRARY umfpack)
if(UMFPACK_INCLUDE_DIR AND UMFPACK_LIBRARY)
  target_sources(rsai-measure PRIVATE measure/direct_solver.cpp)
  target_compile_definitions(rsai-measure PRIVATE IFPACK2RSAI_HAVE_UMFPACK)
  target_include_directories(rsai-measure SYSTEM PRIVATE ${UMFPACK_INCLUDE_DIR})
  target_link_libraries(rsai-measure PRIVATE ${UMFPACK_LIBRARY})
else()
  message(STATUS "UMFPACK was not found, so rsai-bench leaves out the direct solver")
endif()

set(MueLu_DIR ${Ifpack2RSAI_TRILINOS_PACKAGES}/MueLu)
if(EXISTS ${MueLu_DIR})
  find_package(MueLu CONFIG REQUIRED)
  target_sources(rsai-measure PRIVATE measure/muelu.cpp)
  target_compile_definitions(rsai-measure PRIVATE IFPACK2RSAI_HAVE_MUELU)
  target_link_libraries(rsai-measure PRIVATE ${MueLu_LIBRARIES})
else()
  message(STATUS "This Trilinos has no MueLu, so rsai-bench leaves it out")
endif()

find_program(Ifpack2RSAI_PYTHON python3 HINTS /usr/bin DOC "A Python with SciPy and pytest")
if(Ifpack2RSAI_PYTHON)
  configure_file(rsai-bench.in ${PROJECT_BINARY_DIR}/bin/rsai-bench @ONLY)
  add_custom_target(rsai-bench DEPENDS rsai-measure)
else()
  message(STATUS "Python 3 was not found, so there is no rsai-bench")
endif()
