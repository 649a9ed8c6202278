cmake_minimum_required(VERSION 3.25)
project(mewc-par VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Parallel solver for the maximum edge-weight clique problem")

option(MEWC_MPI "Share work between MPI ranks" ON)
option(MEWC_SIMGRID "Build for a cluster that SimGrid simulates, in place of real MPI" OFF)
option(MEWC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MEWC_PYTHON "Build the Python module, if pybind11 is there" ${MEWC_TESTS})
option(MEWC_INSTALL "Add the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(MEWC_WERROR "Treat compiler warnings as errors" OFF)
option(MEWC_ASSERTIONS "Check the solver's invariants as it runs, which is slow" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# A parent project that has no build type would get a solver that is many times slower.
add_compile_options($<$<CONFIG:>:-O3>)
if(MEWC_ASSERTIONS)
  add_compile_definitions(MEWC_ASSERTIONS)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Most of a file's time goes into the standard headers, so files are compiled in batches. A batch is
# small enough to be compiled again in seconds.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
endif()
# One build serves the program and shared libraries. The option keeps calls as direct as without.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options($<$<CXX_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)

include(cmake/Targets.cmake)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
if(MEWC_SIMGRID)
  include(cmake/SimGrid.cmake)
endif()

# Each layer links only to layers before it.
set(MEWC_LAYERS system graph search conflicts simd io exact heuristics schedule parallel solve request)
foreach(layer IN LISTS MEWC_LAYERS)
  add_subdirectory(src/${layer})
endforeach()

if(PROJECT_IS_TOP_LEVEL OR MEWC_INSTALL OR MEWC_TESTS)
  add_subdirectory(src/cli)
  add_subdirectory(src/checker)
else()
  add_subdirectory(src/cli EXCLUDE_FROM_ALL)
endif()

# The program looks for the job scripts beside itself, to name them in its advice.
file(GLOB scripts RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS jobs/*)
foreach(script IN LISTS scripts)
  configure_file(${script} ${script} COPYONLY)
endforeach()

configure_file(python/mewc_study/mewc-study mewc-study COPYONLY)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/mewc_study ${PROJECT_BINARY_DIR}/mewc_study SYMBOLIC)

if(MEWC_PYTHON)
  add_subdirectory(python)
endif()

if(MEWC_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Packages.cmake)
  endif()
endif()

if(MEWC_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
