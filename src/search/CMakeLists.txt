mewc_layer(search
  SOURCES
    incumbent.cpp
    solution_check.cpp
    technique_log.cpp
    tuning.cpp
  USES mewc_graph Threads::Threads)
