find_package(GTest REQUIRED)
include(GoogleTest)

add_library(mewc_test_support STATIC support/brute_force.cpp support/random_problem.cpp)
target_include_directories(mewc_test_support PUBLIC ${PROJECT_SOURCE_DIR}/src .)
target_link_libraries(mewc_test_support PUBLIC mewc_graph fmt::fmt)

# mewc_test(NAME SOURCES file... USES target...): the GoogleTest program NAME_test, with the
# CTest label NAME.
function(mewc_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_executable(${name}_test ${arg_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${arg_USES} mewc_test_support GTest::gtest_main)
  # Optimising GoogleTest's macros takes longer than running them.
  target_compile_options(${name}_test PRIVATE -O0)
  # Most of the rest goes into its headers, so several files share one pass over them.
  set_target_properties(${name}_test PROPERTIES UNITY_BUILD ON)
  mewc_warnings(${name}_test)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${name} TIMEOUT 300)
endfunction()

foreach(layer system graph search conflicts fuzz io exact heuristics schedule parallel solve checker cli study cluster)
  add_subdirectory(${layer})
endforeach()
if(TARGET mewc_python)
  add_subdirectory(python)
endif()

# Two layers that define one name differently still link, and then one silently gets the other's.
# Compiling all their headers together makes that an error.
list(TRANSFORM MEWC_LAYERS REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.hpp" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${patterns})
list(FILTER headers EXCLUDE REGEX "(-inl|/mpi_[a-z_]+|/simulated_[a-z_]+)\\.hpp$")
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN headers "" includes)
file(CONFIGURE OUTPUT all_headers.cpp CONTENT "${includes}")
add_library(mewc_all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
target_link_libraries(mewc_all_headers PRIVATE mewc_request mewc_test_support)
