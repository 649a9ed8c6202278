# The tests that need root, memory_test.py, network_test.py and slurm_test.py, are run by .ci/run.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME JobLayout COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py)
set_tests_properties(JobLayout PROPERTIES LABELS jobs TIMEOUT 300
                     ENVIRONMENT MEWC_PAR=$<TARGET_FILE:mewc-par>)
