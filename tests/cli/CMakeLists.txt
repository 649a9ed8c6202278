find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(environment MEWC_PAR=$<TARGET_FILE:mewc-par> PYTHONDONTWRITEBYTECODE=1)
if(MEWC_MPI)
  find_program(MEWC_MPIRUN mpirun REQUIRED)
  list(APPEND environment MEWC_MPIRUN=${MEWC_MPIRUN})
endif()

foreach(suite exports input solve bounds estimate questions choosing commands integer_program usage stopping checkpoints certificates ranks docs compare released)
  add_test(NAME Cli.${suite} COMMAND Python3::Interpreter -m unittest test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Cli.${suite} PROPERTIES LABELS cli TIMEOUT 300 ENVIRONMENT "${environment}")
endforeach()

add_test(NAME Cli.layers COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/check_layers.py)
set_tests_properties(Cli.layers PROPERTIES LABELS cli)
