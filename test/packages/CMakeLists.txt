if(TARGET example-solve AND Ifpack2RSAI_EXTEND_FACTORY)
  rsai_add_pytest(packages.examples test_examples.py)
endif()
rsai_add_pytest(packages.source-tree test_source_tree.py)

if(Ifpack2RSAI_EXTEND_FACTORY)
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
