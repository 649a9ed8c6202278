mewc_layer(schedule
  SOURCES
    link_engine.cpp
    policy.cpp
    running_estimate.cpp
    scheduler.cpp
    threshold_ladder.cpp
    tree_engine.cpp
  USES mewc_conflicts mewc_exact mewc_heuristics
)
