add_library(rsai_probes OBJECT ../support/allocations.cpp ../support/collective_counter.cpp)
target_link_libraries(rsai_probes PUBLIC Ifpack2RSAI::trilinos)

# These need only Tpetra and the library, and no factory, so that they run where Trilinos has little
# else. Their objects are a target of their own, since `scripts/test --cuda` has no Trilinos to link.
add_library(rsai_library_test_objects OBJECT
  apply_test.cpp
  life_cycle_test.cpp
  matrices_test.cpp
  parameters_test.cpp
  transpose_test.cpp
  ../inverse/factor_test.cpp
  ../inverse/filter_test.cpp
  ../inverse/hard_matrices_test.cpp
  ../inverse/ranks_test.cpp
  ../method/choice_test.cpp
  ../method/reductions_test.cpp
  ../multilevel/contract_test.cpp
  ../multilevel/hints_test.cpp
  ../multilevel/levels_test.cpp
  ../multilevel/ranks_test.cpp
  ../multilevel/reuse_test.cpp
  ../multilevel/symmetric_test.cpp
  ../refresh/inverse_test.cpp
  ../refresh/levels_test.cpp
  ../sparse/failures_test.cpp)
rsai_compile_together(rsai_library_test_objects)
target_compile_definitions(rsai_library_test_objects PRIVATE
  PARAMETERS_PAGE="${PROJECT_SOURCE_DIR}/docs/parameters.md")
target_include_directories(rsai_library_test_objects PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(rsai_library_test_objects PUBLIC GTest::gmock Ifpack2RSAI::trilinos)
add_executable(rsai_library_test)
target_link_libraries(rsai_library_test PRIVATE
  rsai_library_test_objects rsai_mpi_test_main rsai_probes rsai)

rsai_add_test(library RANKS 1 2 3 COMMAND $<TARGET_FILE:rsai_library_test>)
rsai_add_test(library RANKS 5 COMMAND $<TARGET_FILE:rsai_library_test> --gtest_filter=*AnyRanks*)
rsai_add_test(library.debug-mode RANKS 3 COMMAND ${CMAKE_COMMAND} -E env TPETRA_DEBUG=1
  $<TARGET_FILE:rsai_library_test> --gtest_filter=*Apply.*)
if(TARGET rsai_simulated_gpu)
  set(on_simulated_gpu ${CMAKE_COMMAND} -E env LD_PRELOAD=$<TARGET_FILE:rsai_simulated_gpu>)
  rsai_add_test(library.simulated-gpu RANKS 1 2 3
    COMMAND ${on_simulated_gpu} RSAI_SIMULATED_GPU=1 $<TARGET_FILE:rsai_library_test>)
endif()
rsai_add_pytest(library.memory ../sparse/test_out_of_memory.py)
if(TARGET rsai-solve)
  rsai_add_pytest(library.method test_method.py)
  rsai_add_pytest(library.release test_release_0_2.py)
  rsai_add_pytest(library.release-0.3 test_release_0_3.py)
  rsai_add_pytest(method.awkward ../method/test_awkward.py)
  rsai_add_pytest(method.engineering ../method/test_engineering.py)
  rsai_add_pytest(multilevel.systems ../multilevel/test_systems.py)
endif()
if(TARGET rsai-bench)
  rsai_add_pytest(multilevel.sequences ../multilevel/test_sequences.py)
endif()

# What each release offers. That includes Ifpack2RSAI::create, which calls Ifpack2's factory.
add_executable(rsai_release_test release_0_1_test.cpp release_0_2_test.cpp release_0_3_test.cpp)
rsai_compile_together(rsai_release_test)
target_link_libraries(rsai_release_test PRIVATE Ifpack2RSAI::rsai rsai_mpi_test_main)
rsai_add_test(library.releases RANKS 1 2 3 COMMAND $<TARGET_FILE:rsai_release_test>)

# The parts of MLRSAI, each alone and for several scalar types.
add_executable(rsai_parts_test
  ../multilevel/parts/aggregation_test.cpp
  ../multilevel/parts/coarsening_test.cpp
  ../multilevel/parts/factorization_test.cpp
  ../multilevel/parts/hierarchy_test.cpp
  ../multilevel/parts/level_inverse_test.cpp
  ../multilevel/parts/structure_test.cpp)
rsai_compile_together(rsai_parts_test)
target_link_libraries(rsai_parts_test PRIVATE Ifpack2RSAI::rsai rsai_mpi_test_main)
rsai_add_test(multilevel.parts RANKS 1 2 3 COMMAND $<TARGET_FILE:rsai_parts_test>)
