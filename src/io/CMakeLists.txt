find_package(EXPAT REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

# The parsers know nothing of Trilinos or MPI.
add_library(rsai_formats STATIC
  formats/byte_source.cpp
  formats/fields.cpp
  formats/fortran_format.cpp
  formats/harwell_boeing.cpp
  formats/layout.cpp
  formats/limits.cpp
  formats/line_reader.cpp
  formats/matrix_market.cpp
  formats/numbers.cpp
  formats/parameter_xml.cpp
  formats/parser.cpp
  formats/system_reader.cpp
  formats/text.cpp
  formats/unpacking.cpp)
target_include_directories(rsai_formats SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(rsai_formats PRIVATE EXPAT::EXPAT LibArchive::LibArchive ZLIB::ZLIB)

add_library(rsai_io STATIC
  distribution.cpp
  ordered_output.cpp
  output_file.cpp
  problems.cpp
  ranks.cpp
  reading.cpp
  small_files.cpp
  writing.cpp)
target_link_libraries(rsai_io PUBLIC Ifpack2RSAI::rsai PRIVATE rsai_formats ZLIB::ZLIB)
# The loops that matter are elsewhere, so optimising these would only slow the build.
set_source_files_properties(small_files.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(reading.cpp writing.cpp PROPERTIES COMPILE_OPTIONS -O1)
