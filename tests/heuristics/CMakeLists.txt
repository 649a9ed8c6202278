mewc_test(heuristics
  SOURCES
    aco/aco_test.cpp
    anneal/anneal_test.cpp
    continuous/continuous_test.cpp
    core/clique_state_test.cpp
    core/walk_test.cpp
    greedy/greedy_test.cpp
    memetic/memetic_test.cpp
    methods_test.cpp
    portfolio/portfolio_test.cpp
    stopping_test.cpp
    symmetry/symmetry_test.cpp
    tabu/tabu_test.cpp
  USES mewc_heuristics
)
