mewc_layer(exact
  SOURCES
    bron_kerbosch/bit_subgraph.cpp
    bron_kerbosch/bron_kerbosch.cpp
    colouring/bounds/message_passing.cpp
    colouring/colouring_search.cpp
    colouring/frame_stack.cpp
    colouring/kernels/kernels.cpp
    colouring/lane_scale.cpp
    colouring/recolouring.cpp
    colouring/root_analysis.cpp
    colouring/vertex_orders.cpp
    core/maximality.cpp
    core/stack_search.cpp
    core/tree_estimator.cpp
    linear/choice_relaxation.cpp
    linear/conflict_graph.cpp
    linear/cost_network.cpp
    linear/dual_ascent.cpp
    linear/linear_search.cpp
    linear/packing_cuts.cpp
    linear/packing_program.cpp
    linear/packing_relaxation.cpp
    linear/reductions.cpp
    linear/simplex.cpp
    racing/race.cpp
    racing/threshold_ladder.cpp
    relaxation/relaxation_search.cpp
    relaxation_table.cpp
    search_plan.cpp
    semidefinite/admm.cpp
    semidefinite/certificate.cpp
    semidefinite/convexification.cpp
    semidefinite/openblas.cpp
    semidefinite/psd_projection.cpp
    semidefinite/quadratic_program.cpp
    semidefinite/rounding.cpp
    semidefinite/semidefinite_relaxation.cpp
    semidefinite/triangle_cuts.cpp
    size_limited/size_limit_bound.cpp
    size_limited/size_limit_kernel.cpp
    size_limited/size_limit_scale.cpp
    size_limited/size_limited_search.cpp
    sparse/core_order.cpp
    sparse/list_bound.cpp
    sparse/list_level.cpp
    sparse/sparse_search.cpp
  USES mewc_search mewc_simd ${CMAKE_DL_LIBS})

# Loaded by the runs that need it. Outside the system's folders it is found by its path.
find_library(MEWC_CLP_LIBRARY NAMES libClp.so.1 Clp)
if(MEWC_CLP_LIBRARY)
  set_source_files_properties(linear/simplex.cpp PROPERTIES
    COMPILE_DEFINITIONS MEWC_CLP_LIBRARY="${MEWC_CLP_LIBRARY}")
else()
  message(WARNING "COIN-OR Clp was not found; the linear bound needs it at run time for packing")
endif()
find_library(MEWC_OPENBLAS_LIBRARY NAMES libopenblas.so.0 openblas)
if(MEWC_OPENBLAS_LIBRARY)
  set_source_files_properties(semidefinite/openblas.cpp PROPERTIES
    COMPILE_DEFINITIONS MEWC_OPENBLAS_LIBRARY="${MEWC_OPENBLAS_LIBRARY}")
else()
  message(WARNING "OpenBLAS was not found; the semidefinite bound needs it at run time")
endif()
