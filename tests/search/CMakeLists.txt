mewc_test(search SOURCES incumbent_test.cpp tree_growth_test.cpp USES mewc_search)
