# The targets `package` (a .deb) and `package_source` (a .tar.gz).
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mewc-par authors")
set(CPACK_PACKAGE_DESCRIPTION "\
It finds the clique whose weights add up to the most and proves that none is
heavier, on threads and MPI ranks. This package holds the program and the C++
library, with its headers and CMake files.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps sees neither the libraries that are loaded on demand nor mpirun.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "coinor-libclp1, libopenblas0, python3")
# For programs that link the library, and for mewc-study's plots.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libarchive-dev, libexpat1-dev, libfmt-dev, libhwloc-dev, \
libtbb-dev, libutf8proc-dev, libzstd-dev, pkg-config, python3-matplotlib, zlib1g-dev")
if(MEWC_MPI)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", openmpi-bin")
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libopenmpi-dev")
endif()

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME ${PROJECT_NAME}-${PROJECT_VERSION})
# The patterns meet whole paths, in which the checkout's own may hold anything.
string(REGEX REPLACE "[][+.*?()^$|\\]" "\\\\\\0" source "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][+.*?()^$|\\]" "\\\\\\0" binary "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES
    "^${binary}(/|$)"
    "^${source}/build[^/.]*(/|$)"
    "^${source}/(.*/)?(build|\\.git|\\.cache|\\.mypy_cache|__pycache__)(/|$)"
    "^${source}/CMakeUserPresets\\.json$")

include(CPack)
