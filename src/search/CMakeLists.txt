mewc_layer(search
  OPTIMISE -O2
  SOURCES
    incumbent.cpp
    shared_loops.cpp
    solution_check.cpp
    technique_log.cpp
    tuning.cpp
    wire.cpp
  USES mewc_graph Threads::Threads)
