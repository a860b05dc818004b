# Defines Ifpack2RSAI::rsai, the target that users link.
if(NOT Ifpack2RSAI_EXTEND_FACTORY)
  add_library(Ifpack2RSAI::rsai ALIAS rsai)
  return()
endif()

add_library(rsai_hook_object OBJECT ifpack2/hook.cpp)
set_target_properties(rsai_hook_object PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(rsai_hook_object PRIVATE cxx_std_17)
target_include_directories(rsai_hook_object PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(rsai_hook_object PRIVATE Ifpack2RSAI::trilinos)

# The shared library has a copy of the hook, which serves when it is preloaded.
target_sources(rsai PRIVATE
  ifpack2/originals.cpp stratimikos/valid_parameters.cpp $<TARGET_OBJECTS:rsai_hook_object>)
target_link_libraries(rsai PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(rsai PROPERTIES EXPORT_NAME library)
if(NOT TARGET Ifpack2::all_libs AND CMAKE_CXX_STANDARD GREATER 17)
  # GCC refuses Trilinos 13's header of validators as C++20.
  set_source_files_properties(stratimikos/valid_parameters.cpp TARGET_DIRECTORY rsai
    PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-std=c++17>)
endif()

# The flag is a link item because link options do not always pass through static libraries.
add_library(rsai_hook STATIC $<TARGET_OBJECTS:rsai_hook_object>)
target_link_libraries(rsai_hook INTERFACE -Wl,-u,ifpack2rsai_hook rsai)
set_target_properties(rsai_hook PROPERTIES OUTPUT_NAME ifpack2rsai-hook EXPORT_NAME rsai)
add_library(Ifpack2RSAI::rsai ALIAS rsai_hook)
# So that building `rsai` gives all that is installed with it.
add_dependencies(rsai rsai_hook)
