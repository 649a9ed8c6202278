add_library(mewc_fuzz_harness STATIC harness.cpp)
target_link_libraries(mewc_fuzz_harness PUBLIC mewc_io mewc_test_support)
mewc_warnings(mewc_fuzz_harness)

add_executable(fuzz_seeds EXCLUDE_FROM_ALL seeds.cpp)
target_link_libraries(fuzz_seeds PRIVATE mewc_fuzz_harness)

# One reader, "csv", serves edge lists, CSV and TSV. The fuzz preset builds the target `fuzzers`.
add_custom_target(fuzzers DEPENDS fuzz_seeds)
set(parsers dimacs dimacs-binary in mdplib mtx metis csv matrix detect packed solution decimal
            graphml gexf gml dot pajek json sif adjlist lgl lad graph6 phylip npy npz
            vertex-table vertex-list points)
if(NOT CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  # Enough for clang-tidy to learn how entry.cpp is compiled.
  set(parsers detect)
endif()

function(mewc_fuzzer parser)
  add_executable(fuzz-${parser} EXCLUDE_FROM_ALL ${ARGN})
  target_compile_definitions(fuzz-${parser} PRIVATE MEWC_PARSER="${parser}")
  target_link_libraries(fuzz-${parser} PRIVATE mewc_fuzz_harness)
  target_link_options(fuzz-${parser} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz-${parser})
endfunction()

foreach(parser IN LISTS parsers)
  mewc_fuzzer(${parser} entry.cpp)
endforeach()
mewc_fuzzer(certificate certificate.cpp)
target_link_libraries(fuzz-certificate PRIVATE checker)
# These two files spare the fuzz build the whole solver.
mewc_fuzzer(checkpoint checkpoint.cpp ../../src/solve/checkpoint/checkpoint_format.cpp
            ../../src/search/wire.cpp)
target_compile_definitions(fuzz-checkpoint PRIVATE MEWC_VERSION="${PROJECT_VERSION}")
