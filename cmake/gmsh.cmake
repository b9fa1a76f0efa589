# Makes the target atwood::gmsh, if Gmsh is there. The installed package includes this too.

find_path(GMSH_INCLUDE_DIR gmsh.h HINTS ${GMSH_DIR} ENV GMSH_DIR PATH_SUFFIXES include)
find_library(GMSH_LIBRARY gmsh HINTS ${GMSH_DIR} ENV GMSH_DIR PATH_SUFFIXES lib lib64)
if(GMSH_INCLUDE_DIR AND GMSH_LIBRARY AND NOT TARGET atwood::gmsh)
  add_library(atwood::gmsh INTERFACE IMPORTED)
  target_include_directories(atwood::gmsh INTERFACE ${GMSH_INCLUDE_DIR})
  target_link_libraries(atwood::gmsh INTERFACE ${GMSH_LIBRARY})
endif()
