mewc_layer(conflicts
  OPTIMISE -O2
  SOURCES
    clique_cover.cpp
    clique_form.cpp
    elimination.cpp
    elimination_order.cpp
    kernel.cpp
    link_graph.cpp
    link_model.cpp
    list_annealing.cpp
    reducer.cpp
    roof_duality.cpp
  USES mewc_search
)
