find_package(TBB REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(hwloc REQUIRED IMPORTED_TARGET GLOBAL hwloc>=2.5)

mewc_layer(parallel
  SOURCES
    cliques/clique_counts.cpp
    cliques/clique_relay.cpp
    cliques/clique_stream.cpp
    placement/affinity.cpp
    placement/core_assignment.cpp
    placement/cpu_quota.cpp
    $<IF:$<BOOL:${MEWC_SIMGRID}>,placement/simulated_placement.cpp,placement/placement.cpp>
    placement/topology.cpp
    ranks/collective_errors.cpp
    ranks/counted_channel.cpp
    ranks/lone_communicator.cpp
    ranks/node_memory.cpp
    stealing/lifeline_stealing.cpp
    stealing/parallel_search.cpp
    stealing/subtree_cut.cpp
    stealing/subtree_pool.cpp
    stealing/termination_detection.cpp
    stealing/victims.cpp
    stealing/worker.cpp
    threads/parallel_region.cpp
    threads/task_pool.cpp
    threads/task_pool_openmp.cpp
    threads/task_pool_tbb.cpp
    threads/thread_pinning.cpp
  USES mewc_search Threads::Threads
)
target_link_libraries(mewc_parallel PRIVATE TBB::tbb OpenMP::OpenMP_CXX PkgConfig::hwloc)
if(CMAKE_CXX_FLAGS MATCHES "sanitize=thread")
  # These only hand work to runtimes whose synchronisation ThreadSanitizer cannot see.
  set_source_files_properties(threads/task_pool_openmp.cpp threads/task_pool_tbb.cpp PROPERTIES
                              COMPILE_OPTIONS -fno-sanitize=thread SKIP_UNITY_BUILD_INCLUSION ON)
endif()

if(MEWC_MPI)
  if(MEWC_SIMGRID)
    target_sources(mewc_parallel PRIVATE ranks/simulated_communicator.cpp)
  else()
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX GLOBAL)
  endif()
  target_sources(mewc_parallel PRIVATE ranks/mpi_communicator.cpp)
  target_link_libraries(mewc_parallel PUBLIC MPI::MPI_CXX)
  target_compile_definitions(mewc_parallel PUBLIC MEWC_HAS_MPI)
endif()
