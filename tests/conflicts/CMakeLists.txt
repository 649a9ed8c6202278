mewc_test(conflicts SOURCES kernel_run_test.cpp kernel_test.cpp USES mewc_agreement)
