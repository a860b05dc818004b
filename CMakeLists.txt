cmake_minimum_required(VERSION 3.21)
project(Ifpack2RSAI VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Sparse approximate inverse preconditioners for Trilinos")

option(Ifpack2RSAI_BUILD_PROGRAMS "Build rsai-solve, rsai-bench and the examples" ${PROJECT_IS_TOP_LEVEL})
option(Ifpack2RSAI_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(Ifpack2RSAI_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(Ifpack2RSAI_SANITIZE "Use AddressSanitizer, UBSan and Kokkos bounds checks" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

include(GNUInstallDirs)
include(cmake/CompileOptions.cmake)
include(cmake/Ifpack2RSAITrilinos.cmake)

include(CMakeDependentOption)
cmake_dependent_option(Ifpack2RSAI_EXTEND_FACTORY "Make Ifpack2::Factory know our names" ON
  "Ifpack2RSAI_TRILINOS_IS_SHARED;CMAKE_EXECUTABLE_FORMAT STREQUAL ELF" OFF)

add_subdirectory(src)
add_subdirectory(packages)
if(Ifpack2RSAI_BUILD_PROGRAMS)
  add_subdirectory(src/io)
  add_subdirectory(src/cli)
  add_subdirectory(benchmark)
  add_subdirectory(example)
endif()
if(Ifpack2RSAI_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
include(cmake/Install.cmake)
