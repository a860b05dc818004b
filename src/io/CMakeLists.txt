add_library(rsai_io STATIC input_error.hpp system_io.hpp)
set_target_properties(rsai_io PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(rsai_io PUBLIC Ifpack2RSAI::trilinos)
