add_executable(rsai_library_test
  apply_test.cpp
  life_cycle_test.cpp
  matrices_test.cpp
  parameters_test.cpp
  ../inverse/hard_matrices_test.cpp
  ../inverse/ranks_test.cpp)
# As one file, so that Tpetra's headers are compiled once.
set_target_properties(rsai_library_test PROPERTIES UNITY_BUILD ON)
target_compile_definitions(rsai_library_test PRIVATE
  PARAMETERS_PAGE="${PROJECT_SOURCE_DIR}/docs/parameters.md")
target_link_libraries(rsai_library_test PRIVATE Ifpack2RSAI::rsai rsai_mpi_test_main)

rsai_add_test(library RANKS 1 2 3 COMMAND $<TARGET_FILE:rsai_library_test>)
rsai_add_test(library RANKS 5 COMMAND $<TARGET_FILE:rsai_library_test> --gtest_filter=*AnyRanks*)
if(TARGET rsai-solve)
  rsai_add_pytest(library.method test_method.py)
endif()
