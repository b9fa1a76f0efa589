# Makes the target atwood::dealii of a deal.II that has been found. The installed package includes this too, so
# that it holds no path of the machine that built it.

if(NOT TARGET atwood::dealii)
  add_library(atwood::dealii INTERFACE IMPORTED)
  string(TOLOWER ${ATWOOD_DEAL_II_BUILD} variant)
  # dealii::dealii would bring deal.II's compiler flags and linker too.
  if(TARGET dealii::dealii_${variant})
    target_link_libraries(atwood::dealii INTERFACE dealii::dealii_${variant})
  else()
    target_include_directories(atwood::dealii INTERFACE ${DEAL_II_INCLUDE_DIRS})
    if(variant STREQUAL debug)
      target_compile_definitions(atwood::dealii INTERFACE ${DEAL_II_USER_DEFINITIONS_DEBUG})
    endif()
    target_link_libraries(atwood::dealii INTERFACE ${DEAL_II_LIBRARIES_${ATWOOD_DEAL_II_BUILD}})
  endif()
endif()
