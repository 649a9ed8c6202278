mewc_test(checker
  SOURCES
    claims_test.cpp
    steps_test.cpp
    ../exact/linear/structured_problems.cpp
  USES checker mewc_solve
)
