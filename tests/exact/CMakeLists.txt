mewc_test(exact
  SOURCES
    colouring_search_test.cpp
    kernels_test.cpp
    lane_scale_test.cpp
    pivot_search_test.cpp
    search_harness.cpp
    sized_search_test.cpp
    sparse_search_test.cpp
    subproblems.cpp
  USES mewc_exact)
