cmake_minimum_required(VERSION 3.22)
project(atwood VERSION 0.1.0 DESCRIPTION "Solver for variable-density incompressible flow" LANGUAGES C CXX)

option(ATWOOD_NATIVE "Build for this machine's instruction set" ON)
option(ATWOOD_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_DEBUG "-Og -g")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(GNUInstallDirs)
find_package(deal.II 9.4 REQUIRED)

# ---- Settings for all code that includes our headers, here or after installation

set(warnings -Wall -Wextra)
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT ATWOOD_SANITIZE)
  list(APPEND warnings -Werror)  # Other builds draw false alarms from GCC's flow analysis.
endif()

add_library(atwood_settings INTERFACE)
target_compile_features(atwood_settings INTERFACE cxx_std_17)
target_include_directories(atwood_settings INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(atwood_settings SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_options(atwood_settings INTERFACE "$<BUILD_INTERFACE:${warnings}>"
                                                 -ffp-contract=fast -fno-math-errno -fopenmp-simd)
if(ATWOOD_NATIVE)
  target_compile_options(atwood_settings INTERFACE -march=native)
endif()
if(CMAKE_BUILD_TYPE STREQUAL Debug)
  target_compile_definitions(atwood_settings INTERFACE ${DEAL_II_USER_DEFINITIONS_DEBUG})
  target_link_libraries(atwood_settings INTERFACE ${DEAL_II_LIBRARIES_DEBUG})
else()
  target_link_libraries(atwood_settings INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
endif()
if(ATWOOD_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(atwood_settings INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_link_options(atwood_settings INTERFACE ${sanitizers})
endif()

# ---- The library and the program

add_library(atwood_library STATIC)
add_library(atwood::atwood ALIAS atwood_library)
set_target_properties(atwood_library PROPERTIES OUTPUT_NAME atwood EXPORT_NAME atwood)
target_link_libraries(atwood_library PUBLIC atwood_settings)

# Each folder is also a library of its own, so that its tests link only the folders that it may use.
macro(atwood_folder name)
  file(GLOB sources CONFIGURE_DEPENDS source/${name}/*.cc)
  set(uses ${ARGN})
  list(TRANSFORM uses PREPEND atwood_)
  add_library(atwood_${name} STATIC ${sources})
  target_link_libraries(atwood_${name} PUBLIC ${uses})
  target_sources(atwood_library PRIVATE $<TARGET_OBJECTS:atwood_${name}>)
  list(APPEND folders ${name})
endmacro()

atwood_folder(base settings)
atwood_folder(input base)
atwood_folder(element base)
atwood_folder(mesh input)
atwood_folder(problem input)
atwood_folder(linear mesh)
atwood_folder(hho element problem linear)
atwood_folder(time hho)
atwood_folder(output hho)
atwood_folder(simulation time output)
set_property(SOURCE source/simulation/program.cc PROPERTY COMPILE_DEFINITIONS ATWOOD_VERSION="${PROJECT_VERSION}")

add_executable(atwood source/main.cc)
target_link_libraries(atwood PRIVATE atwood::atwood)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EXISTS ${PROJECT_SOURCE_DIR}/contrib/benchmarks/CMakeLists.txt)
  add_subdirectory(contrib/benchmarks)
endif()

# ---- Installation

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/atwood)
write_basic_package_version_file(atwoodConfigVersion.cmake COMPATIBILITY SameMinorVersion)

install(TARGETS atwood)
install(PROGRAMS contrib/render TYPE BIN RENAME atwood-render)
install(PROGRAMS contrib/plot TYPE BIN RENAME atwood-plot)
install(TARGETS atwood_library atwood_settings EXPORT atwood)
install(EXPORT atwood NAMESPACE atwood:: FILE atwoodConfig.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/atwoodConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/atwood TYPE INCLUDE)
install(DIRECTORY prm contrib/example DESTINATION ${CMAKE_INSTALL_DATADIR}/atwood)
install(DIRECTORY doc TYPE DOC)
install(FILES README.md TYPE DOC)

# ---- The Debian package, which contrib/package makes

if(NOT ATWOOD_NATIVE)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Atwood developers")
  set(CPACK_PACKAGE_DESCRIPTION "Hybrid high-order finite elements on deal.II and MPI, in 2D and 3D.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libopenblas0")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeal.ii-dev, python3-paraview, xvfb, xauth, ffmpeg")
  include(CPack)
endif()
