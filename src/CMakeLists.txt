# A shared library cannot hold a static Trilinos without doubling its global state.
if(Ifpack2RSAI_TRILINOS_IS_SHARED)
  set(library_type SHARED)
else()
  set(library_type STATIC)
endif()

set(sources
  column/gelsy.cpp
  core/deadline.cpp
  core/product.cpp
  inverse/build_columns.cpp
  inverse/build_factor.cpp
  inverse/instantiate_build.cpp
  inverse/statistics.cpp
  multilevel/coarse/sparse_lu.cpp
  multilevel/coarsening/aggregates.cpp
  multilevel/coarsening/pairing.cpp
  multilevel/coarsening/rooting.cpp
  multilevel/structure/rigid_body_modes.cpp
  preconditioner/instantiate.cpp
  preconditioner/keys.cpp
  preconditioner/parameter_values.cpp
  preconditioner/parameters.cpp
  preconditioner/set_up_factored.cpp
  preconditioner/set_up_inverse.cpp
  preconditioner/set_up_multilevel.cpp
  preconditioner/user_data.cpp
  sparse/collective.cpp
  sparse/costs.cpp
  sparse/distributor.cpp
  sparse/halo.cpp
  sparse/numbering.cpp)
# Files that share their headers are compiled as one. The long ones stay apart, to run side by side.
set_source_files_properties(
  multilevel/coarsening/aggregates.cpp multilevel/coarsening/pairing.cpp
  multilevel/coarsening/rooting.cpp multilevel/structure/rigid_body_modes.cpp
  sparse/collective.cpp sparse/costs.cpp sparse/halo.cpp sparse/numbering.cpp PROPERTIES UNITY_GROUP graphs)
set_source_files_properties(inverse/build_factor.cpp inverse/instantiate_build.cpp
  PROPERTIES UNITY_GROUP inverses)
set_source_files_properties(core/deadline.cpp inverse/statistics.cpp preconditioner/keys.cpp
  preconditioner/parameter_values.cpp
  preconditioner/parameters.cpp preconditioner/user_data.cpp PROPERTIES UNITY_GROUP parameters)
set_source_files_properties(preconditioner/instantiate.cpp preconditioner/set_up_factored.cpp
  preconditioner/set_up_inverse.cpp PROPERTIES UNITY_GROUP one_level)

function(add_rsai_library name)
  add_library(${name} ${library_type} ${sources})
  set_target_properties(${name} PROPERTIES
    UNITY_BUILD ON
    UNITY_BUILD_MODE GROUP
    OUTPUT_NAME ifpack2rsai
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    INSTALL_RPATH_USE_LINK_PATH ON)
  target_compile_features(${name} PUBLIC cxx_std_17)
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${name} PUBLIC Ifpack2RSAI::trilinos)
  # Where the compiler may not fuse multiply-adds at will, every copy of a loop rounds alike.
  # Without errno, a square root is one instruction.
  target_compile_options(${name} PRIVATE -ffp-contract=off -fno-math-errno -Wno-psabi)
endfunction()

# Programs link Ifpack2RSAI::rsai (packages/CMakeLists.txt), which adds the factory's names to this.
add_rsai_library(rsai)

# The same library with the CPU playing a GPU (core/array.hpp). Tests preload it over the other.
if(Ifpack2RSAI_TRILINOS_IS_SHARED AND Ifpack2RSAI_SIMULATE_GPU)
  add_rsai_library(rsai_simulated_gpu)
  target_compile_definitions(rsai_simulated_gpu PRIVATE IFPACK2RSAI_SIMULATE_GPU)
  target_compile_options(rsai_simulated_gpu PRIVATE -O2)
  set_target_properties(rsai_simulated_gpu PROPERTIES
    OUTPUT_NAME ifpack2rsai-simulated-gpu EXPORT_COMPILE_COMMANDS OFF)
endif()
