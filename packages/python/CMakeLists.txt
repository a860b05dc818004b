# The extension module of the package ifpack2rsai. pip builds it by pyproject.toml.
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "The Python package needs Python 3.10 or later, with its headers. "
    "On Debian or Ubuntu:\n  sudo apt-get install python3-dev")
endif()
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(rsai_python NB_SUPPRESS_WARNINGS NOMINSIZE module.cpp session.cpp)
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(rsai_python PRIVATE rsai)
target_compile_definitions(rsai_python PRIVATE IFPACK2RSAI_PACKAGE_VERSION="${PROJECT_VERSION}")
rsai_compile_together(rsai_python -O1)
# Trilinos' templates have static data, which must be the same here as in its libraries.
set_target_properties(rsai_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET default)

if(SKBUILD)
  # A wheel has no links, so the library is one file without a version, beside the module.
  set_property(TARGET rsai PROPERTY VERSION)
  set_property(TARGET rsai PROPERTY SOVERSION)
  set_target_properties(rsai PROPERTIES OUTPUT_NAME ifpack2rsai-python POSITION_INDEPENDENT_CODE ON)
  set_target_properties(rsai_python PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS rsai_python LIBRARY DESTINATION ifpack2rsai)
  if(Ifpack2RSAI_TRILINOS_IS_SHARED)
    install(TARGETS rsai LIBRARY DESTINATION ifpack2rsai)
  endif()
else()
  # With this folder's parent on its path, Python finds the package without installing it.
  set(folder ${PROJECT_BINARY_DIR}/python/ifpack2rsai)
  set_target_properties(rsai_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder})
  file(MAKE_DIRECTORY ${folder})
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ifpack2rsai ifpack2rsai/*.*)
  foreach(file IN LISTS files)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ifpack2rsai/${file} ${folder}/${file} SYMBOLIC)
  endforeach()
endif()
