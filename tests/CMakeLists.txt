find_package(GTest REQUIRED)
find_program(MPIEXEC mpirun REQUIRED)
set(ATWOOD_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs the tests; it must find VTK")

set(folders_that_communicate base mesh linear space form condense bounds implicit evolution measure storage output
                             simulation)
set(environment
    ATWOOD=$<TARGET_FILE:atwood> MPIEXEC=${MPIEXEC}
    ATWOOD_SPY=$<TARGET_FILE:spy>
    CMAKE_GENERATOR=${CMAKE_GENERATOR} CXX=${CMAKE_CXX_COMPILER}
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} PYTHONDONTWRITEBYTECODE=1
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    # Open MPI starts sooner if it looks for no network.
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=^tcp,openib,ofi,uct,usnic OMPI_MCA_ess_singleton_isolated=1
    OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1
    # Open MPI does not free all that it allocates.
    ASAN_OPTIONS=detect_leaks=0)

function(atwood_test name label processors)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} PROCESSORS ${processors} TIMEOUT 1200
                                          ENVIRONMENT "${environment}")
endfunction()

add_library(atwood_test_main OBJECT main.cc)
target_link_libraries(atwood_test_main PUBLIC atwood_mesh GTest::gtest)

foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/${unused_sources}\\.cc$")
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE atwood_${folder} atwood_test_main)
  atwood_test(${folder} unit 1 test_${folder})
  if(folder IN_LIST folders_that_communicate)
    atwood_test(${folder}.two_ranks unit 2 ${MPIEXEC} --oversubscribe -np 2 $<TARGET_FILE:test_${folder}>)
  endif()
endforeach()

add_library(spy MODULE program/spy.cc)
target_compile_options(spy PRIVATE ${warnings})

foreach(suite regression program)
  file(GLOB scripts CONFIGURE_DEPENDS ${suite}/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name ${script})
    # A script that speaks of ranks gets two processors to itself.
    file(STRINGS ${script} mentions REGEX "ranks")
    set(processors 1)
    if(mentions AND NOT name STREQUAL installed)  # That one mostly compiles.
      set(processors 2)
    endif()
    atwood_test(${suite}.${name} ${suite} ${processors}
                ${ATWOOD_PYTHON} -m unittest discover -v -s ${CMAKE_CURRENT_SOURCE_DIR}/${suite} -p test_${name}.py)
  endforeach()
endforeach()
