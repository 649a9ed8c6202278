# The checker is given no include path and no library of the solver, so it cannot share their faults.
add_library(checker STATIC certificate.cpp multipliers.cpp problem.cpp search.cpp table.cpp)
target_link_libraries(checker PUBLIC Threads::Threads)
mewc_compile_settings(checker -O2)

add_executable(mewc-check main.cpp)
target_link_libraries(mewc-check PRIVATE checker)
mewc_compile_settings(mewc-check)
set_target_properties(mewc-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
