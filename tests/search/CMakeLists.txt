mewc_test(search SOURCES incumbent_test.cpp shared_loops_test.cpp tree_growth_test.cpp USES mewc_search)
