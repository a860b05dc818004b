# It needs only Tpetra, Belos and the library, so that it runs where Trilinos has little else.
# Its objects are a target of their own, since `scripts/test --cuda` has no Trilinos to link.
add_library(rsai_device_bench_objects OBJECT
  copy_counter.cpp
  main.cpp
  matrix_market.cpp
  measurement.cpp
  report.cpp
  system.cpp
  ../../tools/io/flow_problems.cpp
  ../../tools/io/random_field.cpp)
target_include_directories(rsai_device_bench_objects PRIVATE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(rsai_device_bench_objects PUBLIC Ifpack2RSAI::trilinos)
rsai_compile_together(rsai_device_bench_objects -O2)

add_executable(rsai-device-bench)
target_link_libraries(rsai-device-bench PRIVATE rsai_device_bench_objects rsai)
