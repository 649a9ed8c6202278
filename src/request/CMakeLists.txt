mewc_layer(request
  SOURCES
    answer.cpp
    destinations.cpp
    doubtful_row.cpp
    job_advice.cpp
    json.cpp
    option_table.cpp
    provenance.cpp
    question.cpp
    recorder.cpp
    report_json.cpp
    request.cpp
    solution_writer.cpp
    statistics.cpp
    text.cpp
    values.cpp
  USES mewc_solve
)
target_compile_definitions(mewc_request PRIVATE MEWC_VERSION="${PROJECT_VERSION}")
target_compile_definitions(mewc_request PRIVATE MEWC_SIMULATED=$<BOOL:${MEWC_SIMGRID}>)
add_library(mewc::mewc ALIAS mewc_request)

set(commit ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(mewc_commit BYPRODUCTS ${commit} VERBATIM COMMENT "Looking up the commit"
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit}
          -P ${PROJECT_SOURCE_DIR}/cmake/Commit.cmake)
add_dependencies(mewc_request mewc_commit)
target_sources(mewc_request PRIVATE ${commit})
set_source_files_properties(${commit} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
