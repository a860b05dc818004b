find_package(LAPACK REQUIRED)

function(add_column_tests suffix kokkos)
  set(engine rsai_dense_engine${suffix})
  add_library(${engine} STATIC dense_matrix.cpp
    ${PROJECT_SOURCE_DIR}/src/column/gelsy.cpp ${PROJECT_SOURCE_DIR}/src/core/deadline.cpp)
  target_compile_options(${engine} PRIVATE -ffp-contract=off -Wno-psabi)
  # Where the simulation can run, the device's kernels are those of a GPU.
  if(Ifpack2RSAI_SIMULATE_GPU)
    target_compile_definitions(${engine} PUBLIC IFPACK2RSAI_SIMULATE_GPU)
  endif()
  target_link_libraries(${engine} PUBLIC ${kokkos} LAPACK::LAPACK)

  add_executable(rsai_invert${suffix} invert_main.cpp)
  target_link_libraries(rsai_invert${suffix} PRIVATE ${engine})
  add_executable(rsai_column_test${suffix} column_test.cpp ../core/kernels_test.cpp)
  target_link_libraries(rsai_column_test${suffix} PRIVATE ${engine} GTest::gmock rapidcheck)
  rsai_add_test(column${suffix} COMMAND $<TARGET_FILE:rsai_column_test${suffix}>)
endfunction()

add_column_tests("" Ifpack2RSAI::trilinos)
rsai_add_pytest(column.oracle test_column_engine.py)

# Debian's Trilinos has no threads, but the engine needs only Kokkos, which builds in a moment.
set(Ifpack2RSAI_OPENMP_KOKKOS "" CACHE PATH "An installed Kokkos with OpenMP, to test the engine on")
if(Ifpack2RSAI_OPENMP_KOKKOS)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  add_library(openmp_kokkos INTERFACE IMPORTED)
  target_include_directories(openmp_kokkos INTERFACE ${Ifpack2RSAI_OPENMP_KOKKOS}/include)
  target_link_libraries(openmp_kokkos INTERFACE
    ${Ifpack2RSAI_OPENMP_KOKKOS}/lib/libkokkoscore.so OpenMP::OpenMP_CXX)
  file(STRINGS ${Ifpack2RSAI_OPENMP_KOKKOS}/include/KokkosCore_config.h needs_20
    REGEX "^#define KOKKOS_ENABLE_CXX20")
  if(needs_20)
    target_compile_features(openmp_kokkos INTERFACE cxx_std_20)
  endif()
  add_column_tests(_openmp openmp_kokkos)
endif()
