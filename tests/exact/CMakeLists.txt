mewc_test(exact
  SOURCES
    bron_kerbosch/bron_kerbosch_test.cpp
    colouring/colouring_search_test.cpp
    colouring/kernels_test.cpp
    colouring/lane_scale_test.cpp
    linear/linear_search_test.cpp
    linear/structured_problems.cpp
    search_harness.cpp
    search_plan_test.cpp
    solution_check_test.cpp
    size_limited/size_limited_search_test.cpp
    sparse/sparse_search_test.cpp
    subproblems.cpp
  USES mewc_exact)
