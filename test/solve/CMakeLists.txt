if(TARGET rsai-solve)
  foreach(topic solving answers settings permuting usage outputs reports files dumps multilevel
      auto comparing hints memory symmetric)
    rsai_add_pytest(cli.${topic} test_${topic}.py)
  endforeach()

  add_executable(rsai_tune_test advice_test.cpp tune_test.cpp)
  target_link_libraries(rsai_tune_test PRIVATE rsai_decisions GTest::gmock GTest::gtest_main)
  rsai_add_test(cli.tuning COMMAND $<TARGET_FILE:rsai_tune_test>)

  add_executable(rsai_newer_belos_test newer_belos_test.cpp)
  target_link_libraries(rsai_newer_belos_test PRIVATE rsai_driver rsai_mpi_test_main)
  rsai_add_test(cli.newer-belos RANKS 1 2 COMMAND $<TARGET_FILE:rsai_newer_belos_test>)
endif()
