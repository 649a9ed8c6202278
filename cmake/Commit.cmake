# Run at every build: cmake -DSOURCE=FOLDER -DOUTPUT=FILE -P Commit.cmake
# It touches OUTPUT only if the commit has changed, and nothing else is compiled for that.

# `git archive` fills this in.
set(commit "$Format:%H$")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=40 --exclude=*
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT commit MATCHES "^[0-9a-f]+(-dirty)?$")
  set(commit "")
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
namespace mewc {
const char* source_commit() { return "@commit@"; }
}
]])
