mewc_test(graph
  SOURCES
    generate_test.cpp
    memory_test.cpp
    problem_test.cpp
    weight_fit_test.cpp
  USES mewc_graph
)
