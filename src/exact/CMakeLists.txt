mewc_layer(exact
  OPTIMISE -O3
  SOURCES
    bron_kerbosch/bit_subgraph.cpp
    bron_kerbosch/bron_kerbosch.cpp
    colouring/block_partition.cpp
    colouring/bounds/message_passing.cpp
    colouring/colouring_search.cpp
    colouring/frame_stack.cpp
    colouring/kernels/kernels.cpp
    colouring/lane_scale.cpp
    colouring/recolouring.cpp
    colouring/root_analysis.cpp
    colouring/vertex_orders.cpp
    core/branch_sampler.cpp
    core/constrained_node.cpp
    core/core_bound.cpp
    core/maximality.cpp
    core/node_constraints.cpp
    core/stack_search.cpp
    core/tree_estimator.cpp
    knapsack/knapsack_program.cpp
    knapsack/knapsack_relaxation.cpp
    knapsack/pair_kernel.cpp
    knapsack/primal_dual.cpp
    knapsack/upper_plane.cpp
    linear/choice_relaxation.cpp
    linear/conflict_graph.cpp
    linear/cost_network.cpp
    linear/dual_ascent.cpp
    linear/linear_search.cpp
    linear/node_trials.cpp
    linear/packing_cuts.cpp
    linear/packing_program.cpp
    linear/packing_relaxation.cpp
    linear/simplex.cpp
    relaxation/relaxation_search.cpp
    relaxation/row_proofs.cpp
    relaxation_table.cpp
    search_plan.cpp
    semidefinite/admm.cpp
    semidefinite/certificate.cpp
    semidefinite/convexification.cpp
    semidefinite/integer_dot.cpp
    semidefinite/openblas.cpp
    semidefinite/polynomial_filter.cpp
    semidefinite/psd_projection.cpp
    semidefinite/quadratic_program.cpp
    semidefinite/rounding.cpp
    semidefinite/semidefinite_relaxation.cpp
    semidefinite/tiles.cpp
    semidefinite/triangle_cuts.cpp
    size_limited/size_limit_bound.cpp
    size_limited/size_limit_kernel.cpp
    size_limited/size_limit_scale.cpp
    size_limited/size_limited_search.cpp
    sparse/core_order.cpp
    sparse/list_bound.cpp
    sparse/list_level.cpp
    sparse/sparse_search.cpp
    sparse/triangle_bound.cpp
    tangent/pairwise_ascent.cpp
    tangent/tangent_plane.cpp
    tangent/tangent_relaxation.cpp
  USES mewc_search mewc_simd)

# The build takes only the headers of these two; system/shared_library.hpp says why.
find_package(PkgConfig REQUIRED)
pkg_check_modules(openblas REQUIRED openblas)
pkg_check_modules(clp REQUIRED clp)
find_path(MEWC_LAPACK_INCLUDE_DIR lapack.h HINTS ${openblas_INCLUDE_DIRS} REQUIRED)
target_include_directories(mewc_exact SYSTEM PRIVATE
  ${openblas_INCLUDE_DIRS} ${MEWC_LAPACK_INCLUDE_DIR} ${clp_INCLUDE_DIRS})
set_source_files_properties(semidefinite/openblas.cpp PROPERTIES
  COMPILE_DEFINITIONS MEWC_OPENBLAS_FOLDER="${openblas_LIBDIR}")
set_source_files_properties(linear/simplex.cpp PROPERTIES
  COMPILE_DEFINITIONS MEWC_CLP_FOLDER="${clp_LIBDIR}")
