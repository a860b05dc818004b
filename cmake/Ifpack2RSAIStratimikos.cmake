# Defines the target Ifpack2RSAI::stratimikos, where our Trilinos has Stratimikos for Tpetra: all that
# a program links which uses Ifpack2RSAI_Stratimikos.hpp. The function keeps the packages' variables
# from a client, which may then find them itself.
function(ifpack2rsai_find_stratimikos)
  if(TARGET Ifpack2RSAI::stratimikos)
    return()
  endif()
  set(libraries "")
  foreach(package Stratimikos ThyraTpetraAdapters)
    set(${package}_DIR "${Ifpack2RSAI_TRILINOS_PACKAGES}/${package}")
    if(NOT EXISTS "${${package}_DIR}/${package}Config.cmake")
      return()
    endif()
    find_package(${package} CONFIG REQUIRED)
    if(TARGET ${package}::all_libs)
      list(APPEND libraries ${package}::all_libs)
    else()
      list(APPEND libraries ${${package}_LIBRARIES})
    endif()
  endforeach()
  # Global where we are a part of another project, whose folders must see it too.
  if(Ifpack2RSAI_SOURCE_DIR)
    set(scope GLOBAL)
  endif()
  add_library(Ifpack2RSAI::stratimikos INTERFACE IMPORTED ${scope})
  target_link_libraries(Ifpack2RSAI::stratimikos INTERFACE Ifpack2RSAI::rsai ${libraries})
endfunction()

ifpack2rsai_find_stratimikos()
