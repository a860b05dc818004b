# Setting up a preconditioner and solving with it, shared with the benchmark.
add_library(rsai_driver STATIC
  driver/belos_log.cpp
  driver/preconditioner_setup.cpp
  driver/solve_driver.cpp
  driver/text.cpp)
target_link_libraries(rsai_driver PUBLIC Ifpack2RSAI::rsai)
rsai_compile_together(rsai_driver)

find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Threads REQUIRED)
find_path(BTF_INCLUDE_DIR btf.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(BTF_LIBRARY btf REQUIRED)

# The row permutation, which the benchmark shares too.
add_library(rsai_matching STATIC row_matching.cpp)
target_include_directories(rsai_matching SYSTEM PRIVATE ${BTF_INCLUDE_DIR})
target_link_libraries(rsai_matching PUBLIC Ifpack2RSAI::rsai PRIVATE ${BTF_LIBRARY})

# Reading what the user knows of the unknowns.
add_library(rsai_hints STATIC hints/coordinates.cpp hints/hints.cpp)
target_link_libraries(rsai_hints PUBLIC rsai_driver rsai_io)
rsai_compile_together(rsai_hints -O1)

# The methods of --compare that Ifpack2's factory does not make.
add_library(rsai_peers STATIC peers/direct_solver.cpp peers/peer_setup.cpp)
target_link_libraries(rsai_peers PUBLIC rsai_driver)
rsai_compile_together(rsai_peers -O1)

# What to run and what to recommend, which tests can drive without solving.
add_library(rsai_decisions STATIC
  tune.cpp
  report/command.cpp
  report/diagnosis.cpp
  report/method_advice.cpp
  report/verdict.cpp
  settings/block_size.cpp
  settings/fitting.cpp
  settings/key_routing.cpp
  settings/parameter_values.cpp
  settings/settings.cpp
  settings/settings_file.cpp
  settings/used_settings.cpp)
target_link_libraries(rsai_decisions PUBLIC rsai_driver)
rsai_compile_together(rsai_decisions -O0)

set(MueLu_DIR ${Ifpack2RSAI_TRILINOS_PACKAGES}/MueLu)
if(EXISTS ${MueLu_DIR})
  find_package(MueLu CONFIG)
endif()
if(MueLu_FOUND)
  target_sources(rsai_peers PRIVATE peers/muelu.cpp)
  target_link_libraries(rsai_peers PRIVATE ${MueLu_LIBRARIES})
  target_compile_definitions(rsai_peers PRIVATE IFPACK2RSAI_HAVE_MUELU)
  target_compile_definitions(rsai_decisions PUBLIC IFPACK2RSAI_HAVE_MUELU)
else()
  message(STATUS "MueLu was not found, so rsai-solve --compare leaves it out")
endif()

add_executable(rsai-solve
  comparison.cpp
  earlier_outputs.cpp
  linear_system.cpp
  main.cpp
  options.cpp
  output_paths.cpp
  progress.cpp
  run.cpp
  trials.cpp
  report/charts.cpp
  report/html_report.cpp
  report/json_report.cpp
  report/tables.cpp
  report/text_report.cpp)
rsai_compile_together(rsai-solve -O0)
set_source_files_properties(linear_system.cpp PROPERTIES COMPILE_OPTIONS -O2)
target_compile_definitions(rsai-solve PRIVATE IFPACK2RSAI_PROGRAM_VERSION="${PROJECT_VERSION}")
target_link_libraries(rsai-solve PRIVATE
  rsai_decisions rsai_hints rsai_io rsai_matching rsai_peers
  CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(rsai-solve PROPERTIES
  INSTALL_RPATH "$ORIGIN/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rsai-solve)
