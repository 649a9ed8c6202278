mewc_layer(graph
  OPTIMISE -O3
  SOURCES
    adjacency_lists.cpp
    complement.cpp
    constraints.cpp
    degeneracy.cpp
    fixed_size.cpp
    generators/generate.cpp
    generators/generate_codes.cpp
    generators/generate_random.cpp
    graph.cpp
    neighbourhood.cpp
    parameters.cpp
    parts.cpp
    problem.cpp
    reduction.cpp
    subgraph.cpp
    weights/decimal.cpp
    weights/magnitudes.cpp
    weights/weight_fit.cpp
    weights/weight_scale.cpp
    weights/weight_unit.cpp
  USES mewc_system
)
