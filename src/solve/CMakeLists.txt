mewc_layer(solve
  SOURCES
    algorithms.cpp
    answer_checker.cpp
    call.cpp
    check_options.cpp
    disjoint.cpp
    enumerate.cpp
    estimate.cpp
    node_timing.cpp
    portfolio_time.cpp
    reduced_run.cpp
    run.cpp
    run_monitor.cpp
    solve.cpp
    tree_run.cpp
    warm_up.cpp
    checkpoint/checkpoint_file.cpp
    checkpoint/checkpoint_format.cpp
    checkpoint/clique_list_file.cpp
    checkpoint/file_lock.cpp
    cluster/cluster.cpp
    cluster/graph_broadcast.cpp
    cluster/launcher.cpp
    cluster/rank_agreement.cpp
    heuristic/heuristic_exchange.cpp
    heuristic/run_heuristic.cpp
  USES
    mewc_exact
    mewc_heuristics
    mewc_io
    mewc_parallel
)
set_source_files_properties(checkpoint/checkpoint_format.cpp PROPERTIES
                            COMPILE_DEFINITIONS MEWC_VERSION="${PROJECT_VERSION}")
add_library(mewc::mewc ALIAS mewc_solve)
