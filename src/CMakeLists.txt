add_library(rsai SHARED
  column/gelsy.cpp
  distributed/collective.cpp
  distributed/instantiate_build.cpp
  distributed/instantiate_columns.cpp
  distributed/statistics.cpp
  preconditioner/instantiate.cpp
  preconditioner/parameter_values.cpp
  preconditioner/parameters.cpp)
add_library(Ifpack2RSAI::rsai ALIAS rsai)
set_target_properties(rsai PROPERTIES OUTPUT_NAME ifpack2rsai)
target_compile_features(rsai PUBLIC cxx_std_17)
target_include_directories(rsai PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(rsai PUBLIC Ifpack2RSAI::trilinos)

# Without fused multiply-adds, every copy of a loop rounds alike, so M is the same on any machine.
# Without errno, a square root is one instruction.
target_compile_options(rsai PRIVATE -ffp-contract=off -fno-math-errno)
