target_sources(rsai PRIVATE ifpack2/factory.cpp)
set_source_files_properties(ifpack2/factory.cpp TARGET_DIRECTORY rsai PROPERTIES
  COMPILE_OPTIONS -fno-reorder-blocks-and-partition)
target_link_libraries(rsai PRIVATE ${CMAKE_DL_LIBS})
target_link_options(rsai PUBLIC LINKER:--no-as-needed)
