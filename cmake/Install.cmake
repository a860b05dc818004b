include(CMakePackageConfigHelpers)
include(${CMAKE_CURRENT_LIST_DIR}/PkgConfig.cmake)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Ifpack2RSAI)

install(TARGETS rsai EXPORT Ifpack2RSAITargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(TARGET rsai_hook)
  install(TARGETS rsai_hook EXPORT Ifpack2RSAITargets)
endif()
# A header that Trilinos has too is left out: in Trilinos' own prefix, ours would overwrite it.
set(old_header Ifpack2_SparseApproximateInverse.hpp)
set(left_out "")
foreach(folder IN LISTS Ifpack2RSAI_TRILINOS_INCLUDE_DIRS)
  if(EXISTS ${folder}/${old_header})
    file(STRINGS ${folder}/${old_header} our_lines REGEX Ifpack2RSAI)
    if(NOT our_lines)
      set(left_out PATTERN ${old_header} EXCLUDE)
    endif()
  endif()
endforeach()
install(DIRECTORY include/ TYPE INCLUDE COMPONENT headers ${left_out})
install(EXPORT Ifpack2RSAITargets NAMESPACE Ifpack2RSAI:: DESTINATION ${config_folder})

configure_file(cmake/Ifpack2RSAIConfig.cmake.in package/Ifpack2RSAIConfig.cmake @ONLY)
# Source written for an earlier release still compiles. Binaries are kept apart by the SOVERSION.
write_basic_package_version_file(package/Ifpack2RSAIConfigVersion.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/Ifpack2RSAIConfig.cmake
  ${PROJECT_BINARY_DIR}/package/Ifpack2RSAIConfigVersion.cmake
  cmake/Ifpack2RSAIStratimikos.cmake
  cmake/Ifpack2RSAITrilinos.cmake
  DESTINATION ${config_folder})
install(FILES ${PROJECT_BINARY_DIR}/ifpack2rsai.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
# The place and the name are those that Debian expects.
set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/ifpack2rsai)
install(FILES LICENSE DESTINATION ${doc_folder} RENAME copyright)
install(FILES CHANGELOG.md CITATION.cff DESTINATION ${doc_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The Ifpack2RSAI authors")
  set(CPACK_PACKAGE_DESCRIPTION
    "MLRSAI, RSAI, FRSAI, SPAI and PSAI as Ifpack2 preconditioners: the library,\nits headers, and rsai-solve. The licence is BSD-3-Clause.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # For compiling against it. Trilinos' CMake files name Scotch, but its packages do not pull it in.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "trilinos-all-dev, libptscotch-dev, mpi-default-dev")
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/;/build[^/]*/")
  include(CPack)
endif()
