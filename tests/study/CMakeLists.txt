find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(environment MEWC_PAR=$<TARGET_FILE:mewc-par> PYTHONDONTWRITEBYTECODE=1
                PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
if(MEWC_MPI)
  # Open MPI's own leaks would fail a sanitized build.
  list(APPEND environment MEWC_MPIRUN=${MEWC_MPIRUN} ASAN_OPTIONS=detect_leaks=0)
endif()

foreach(suite runs figures report)
  add_test(NAME Study.${suite} COMMAND Python3::Interpreter -m unittest test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Study.${suite} PROPERTIES LABELS study TIMEOUT 300 ENVIRONMENT "${environment}")
endforeach()
