set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python MEWC_PAR=$<TARGET_FILE:mewc-par>
                PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg)
if(MEWC_MPI)
  list(APPEND environment MEWC_MPIRUN=${MEWC_MPIRUN})
endif()

foreach(suite graphs same_graph searches choosing manual)
  add_test(NAME Python.${suite} COMMAND ${MEWC_PYTHON_EXECUTABLE} -m unittest test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Python.${suite}
                       PROPERTIES LABELS python TIMEOUT 300 ENVIRONMENT "${environment}")
endforeach()
