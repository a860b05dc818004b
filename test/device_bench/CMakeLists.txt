add_executable(rsai_copy_counter_test copy_counter_test.cpp ../../benchmark/device/copy_counter.cpp)
target_include_directories(rsai_copy_counter_test PRIVATE ${PROJECT_SOURCE_DIR}/benchmark)
target_link_libraries(rsai_copy_counter_test PRIVATE rsai_mpi_test_main)
rsai_compile_together(rsai_copy_counter_test)
rsai_add_test(device-bench.copies COMMAND $<TARGET_FILE:rsai_copy_counter_test>)

rsai_add_pytest(device-bench test_device_bench.py)
