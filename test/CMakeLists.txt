find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_program(Ifpack2RSAI_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with SciPy and pytest")
cmake_path(SET shared_default NORMALIZE ${PROJECT_SOURCE_DIR}/../shared)
set(Ifpack2RSAI_SHARED_DIR ${shared_default} CACHE PATH
  "Downloaded matrices and files; tests that need them skip where they are absent")

include_directories(${CMAKE_CURRENT_SOURCE_DIR})
# Tests spend their time in the library, so optimising them only slows the build.
add_compile_options(-O0)

# The tests' launcher: MPI's own, with the options that it takes.
execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/lib/mpi-options ${MPIEXEC_EXECUTABLE}
  OUTPUT_VARIABLE mpi_options COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\n" " " mpi_options "${mpi_options}")
set(test_launcher ${CMAKE_CURRENT_BINARY_DIR}/mpiexec)
configure_file(mpiexec.in ${test_launcher} @ONLY)

set(test_environment
  RSAI_SHARED_DIR=${Ifpack2RSAI_SHARED_DIR}
  RSAI_BIN_DIR=${PROJECT_BINARY_DIR}/bin
  RSAI_MPIEXEC=${test_launcher}
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_mpi_yield_when_idle=1
  OMP_NUM_THREADS=2 OMP_PROC_BIND=false OMP_WAIT_POLICY=passive
  PYTHONDONTWRITEBYTECODE=1 "RC_PARAMS=seed=1 max_success=30")
if(Ifpack2RSAI_SANITIZE)
  # Open MPI leaks at exit, from plug-ins that it has unloaded by then and that cannot be suppressed.
  list(APPEND test_environment ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0)
endif()

# rsai_add_test(NAME [RANKS n...] COMMAND ...) runs the command alone, or once for each rank count.
function(rsai_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "RANKS;COMMAND")
  set(tests "")
  if(NOT arg_RANKS)
    add_test(NAME ${name} COMMAND ${arg_COMMAND})
    set(tests ${name})
  endif()
  foreach(ranks IN LISTS arg_RANKS)
    add_test(NAME ${name}.${ranks}-ranks
      COMMAND ${test_launcher} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${arg_COMMAND})
    # Ranks that share a core with another test spend their time waiting for each other.
    set_tests_properties(${name}.${ranks}-ranks PROPERTIES PROCESSORS ${ranks})
    list(APPEND tests ${name}.${ranks}-ranks)
  endforeach()
  foreach(test IN LISTS tests)
    # A run of Open MPI 4 that ends removes the folder in which another may just be starting.
    set(own_folder OMPI_MCA_orte_tmpdir_base=${PROJECT_BINARY_DIR}/test/mpi/${test})
    set_tests_properties(${test} PROPERTIES ENVIRONMENT "${test_environment};${own_folder}" TIMEOUT 900)
  endforeach()
endfunction()

# rsai_add_pytest(NAME PATH) runs pytest on a file or folder beside the calling CMakeLists.txt.
function(rsai_add_pytest name path)
  rsai_add_test(${name} COMMAND
    ${Ifpack2RSAI_PYTHON} -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${path})
endfunction()

add_library(rsai_mpi_test_main OBJECT support/mpi_test_main.cpp)
target_link_libraries(rsai_mpi_test_main PUBLIC GTest::gmock Ifpack2RSAI::trilinos)

add_subdirectory(column)
add_subdirectory(preconditioner)
add_subdirectory(device_bench)
add_subdirectory(packages)
add_subdirectory(python)
rsai_add_pytest(scripts scripts)
if(Ifpack2RSAI_BUILD_PROGRAMS)
  add_subdirectory(io)
  add_subdirectory(solve)
  add_subdirectory(benchmark)
endif()
