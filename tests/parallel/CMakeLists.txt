mewc_test(threads SOURCES placement/placement_test.cpp threads/task_pool_test.cpp USES mewc_parallel)
mewc_test(concurrency SOURCES stealing/stealing_test.cpp USES mewc_agreement)

# The OpenMP runtime reads these settings when the program starts.
foreach(setting OMP_THREAD_LIMIT=2 OMP_DYNAMIC=true OMP_PROC_BIND=true)
  add_test(NAME TaskPool.With.${setting} COMMAND threads_test --gtest_filter=*TaskPool*)
  set_tests_properties(TaskPool.With.${setting}
                       PROPERTIES ENVIRONMENT ${setting} LABELS threads TIMEOUT 300)
endforeach()
