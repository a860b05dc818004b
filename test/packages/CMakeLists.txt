if(TARGET example-solve AND Ifpack2RSAI_EXTEND_FACTORY)
  rsai_add_pytest(packages.examples test_examples.py)
endif()
rsai_add_pytest(packages.configuring test_configuring.py)
rsai_add_pytest(packages.papers test_papers.py)
rsai_add_pytest(packages.source-tree test_source_tree.py)
rsai_add_pytest(packages.other-builds test_other_builds.py)
set_property(TEST packages.other-builds APPEND PROPERTY ENVIRONMENT RSAI_LIBRARY=$<TARGET_FILE:rsai>)

if(TARGET Ifpack2RSAI::stratimikos)
  add_executable(rsai_stratimikos_test stratimikos_test.cpp)
  target_link_libraries(rsai_stratimikos_test PRIVATE Ifpack2RSAI::stratimikos rsai_mpi_test_main)
  rsai_add_test(packages.stratimikos RANKS 1 2 3 COMMAND $<TARGET_FILE:rsai_stratimikos_test>)
endif()

if(Ifpack2RSAI_EXTEND_FACTORY)
  add_executable(rsai_factory_test factory_test.cpp)
  target_link_libraries(rsai_factory_test PRIVATE Ifpack2RSAI::rsai rsai_mpi_test_main)
  rsai_add_test(packages.factory RANKS 1 2 COMMAND $<TARGET_FILE:rsai_factory_test>)

  add_executable(rsai_newest_factory_test newest_factory_test.cpp)
  set_target_properties(rsai_newest_factory_test PROPERTIES ENABLE_EXPORTS ON)
  target_link_libraries(rsai_newest_factory_test PRIVATE rsai rsai_mpi_test_main ${CMAKE_DL_LIBS})
  rsai_add_test(packages.newest-factory RANKS 1 3 COMMAND $<TARGET_FILE:rsai_newest_factory_test>)

  add_executable(rsai_rival_factory_test rival_factory_test.cpp)
  target_link_libraries(rsai_rival_factory_test PRIVATE
    Ifpack2RSAI::rsai rsai_mpi_test_main ${CMAKE_DL_LIBS})
  rsai_add_test(packages.rival-factory COMMAND $<TARGET_FILE:rsai_rival_factory_test>)

  if(TARGET example-teko)
    foreach(package Teko Stratimikos ThyraTpetraAdapters)
      find_package(${package} CONFIG REQUIRED PATHS ${Ifpack2RSAI_TRILINOS_PACKAGES} NO_DEFAULT_PATH)
    endforeach()
    add_executable(rsai_route_hints_test hints_test.cpp)
    target_link_libraries(rsai_route_hints_test PRIVATE ${Teko_LIBRARIES} ${Stratimikos_LIBRARIES}
      ${ThyraTpetraAdapters_LIBRARIES} Ifpack2RSAI::rsai rsai_mpi_test_main)
    rsai_add_test(packages.hints RANKS 1 2 COMMAND $<TARGET_FILE:rsai_route_hints_test>)
  endif()

  # Compiled once here, and linked by each route.
  add_library(rsai_client OBJECT client/main.cpp)
  target_link_libraries(rsai_client PRIVATE Ifpack2RSAI::trilinos)
  rsai_add_pytest(packages.install test_install.py)
  set_property(TEST packages.install APPEND PROPERTY ENVIRONMENT
    RSAI_CLIENT_OBJECT=$<TARGET_OBJECTS:rsai_client>
    RSAI_TRILINOS_DIR=${Ifpack2RSAI_TRILINOS_PACKAGES}/Trilinos
    CXX=${CMAKE_CXX_COMPILER}
    LDFLAGS=$<$<BOOL:${Ifpack2RSAI_SANITIZE}>:-fsanitize=address,undefined>)
endif()
