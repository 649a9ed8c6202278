mewc_test(checker
  SOURCES
    steps_test.cpp
  USES checker
)
