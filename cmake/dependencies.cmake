# Finds the libraries, and stops by name at any part that they lack.

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "Atwood needs deal.II 9.4 or later. Install libdeal.ii-dev, or give -DDEAL_II_DIR=<its prefix>.")
endif()

set(ATWOOD_DEAL_II_BUILD RELEASE)
if(NOT "RELEASE" IN_LIST DEAL_II_BUILD_TYPES OR (CMAKE_BUILD_TYPE STREQUAL Debug AND "DEBUG" IN_LIST DEAL_II_BUILD_TYPES))
  set(ATWOOD_DEAL_II_BUILD DEBUG)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/dealii.cmake)

function(atwood_refuse_missing)
  if(ARGN)
    list(JOIN ARGN "\n  " names)
    message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} lacks what Atwood needs (see doc/installing.md):\n  ${names}")
  endif()
endfunction()

# Not cached, so that a mended library is seen.
function(atwood_find_header header result)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(source ${PROJECT_BINARY_DIR}/CMakeFiles/find_header.cc)
  file(WRITE ${source} "#if !__has_include(<${header}>)\n#error\n#endif\n")
  try_compile(has_header ${PROJECT_BINARY_DIR} ${source} LINK_LIBRARIES atwood::dealii)
  set(${result} ${has_header} PARENT_SCOPE)
  unset(has_header CACHE)
endfunction()

set(missing "")
foreach(feature MPI P4EST TRILINOS MUPARSER ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    list(APPEND missing DEAL_II_WITH_${feature})
  endif()
endforeach()
atwood_refuse_missing(${missing})

foreach(part "Trilinos's Epetra:Epetra_FECrsMatrix.h" "Trilinos's ML:ml_MultiLevelPreconditioner.h"
             "Trilinos's Amesos, with KLU:Amesos_Klu.h" "Trilinos's Tpetra:Tpetra_BlockCrsMatrix.hpp"
             "an external muParser, not the bundled one:muParser.h")
  string(REPLACE ":" ";" part "${part}")
  list(POP_FRONT part name header)
  atwood_find_header(${header} is_there)
  if(NOT is_there)
    list(APPEND missing "${name} (${header})")
  endif()
endforeach()
atwood_refuse_missing(${missing})

find_path(NLOHMANN_JSON_INCLUDE_DIR nlohmann/json.hpp)
if(NOT NLOHMANN_JSON_INCLUDE_DIR)
  message(FATAL_ERROR "Atwood needs the header nlohmann/json.hpp. Install nlohmann-json3-dev, or give "
                      "-DNLOHMANN_JSON_INCLUDE_DIR=<the folder that holds nlohmann>.")
endif()

option(ATWOOD_GMSH "Read meshes through the Gmsh library, if it is there" ON)
set(ATWOOD_HAS_GMSH OFF)
if(ATWOOD_GMSH)
  include(${CMAKE_CURRENT_LIST_DIR}/gmsh.cmake)
  if(TARGET atwood::gmsh)
    set(ATWOOD_HAS_GMSH ON)
  else()
    message(WARNING "Gmsh's library or header is missing, so this Atwood will mesh only boxes.")
  endif()
endif()
