# The package is put together in the build folder: PYTHONPATH=build/python finds it there.
if(NOT SKBUILD AND NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  # The one that the system's packages are for.
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
if(SKBUILD)
  set(needed REQUIRED)
endif()
find_package(Python 3.10 ${needed} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 CONFIG ${needed})
endif()
if(NOT pybind11_FOUND)
  message(STATUS "The Python module is not built: it needs Python's headers and pybind11")
  return()
endif()

pybind11_add_module(mewc_python MODULE NO_EXTRAS
  binding/choices.cpp
  binding/communicator.cpp
  binding/graph_arrays.cpp
  binding/keywords.cpp
  binding/module.cpp
  binding/search.cpp
)
target_include_directories(mewc_python PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(mewc_python PRIVATE MEWC_VERSION="${PROJECT_VERSION}")
target_link_libraries(mewc_python PRIVATE mewc::mewc fmt::fmt)
target_link_options(mewc_python PRIVATE LINKER:--as-needed)
# Other modules in the process may hold other versions of the same code.
target_link_options(mewc_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(mewc_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY mewc)
mewc_compile_settings(mewc_python -O2)

if(NOT SKBUILD)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} mewc/*.py*)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/mewc)
  foreach(source IN LISTS sources)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${CMAKE_CURRENT_BINARY_DIR}/${source}
         SYMBOLIC COPY_ON_ERROR)
  endforeach()
  set(MEWC_PYTHON_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)
  return()
endif()

# Libraries that are loaded at their first use are looked for in lib/ first.
set_target_properties(mewc_python mewc-par PROPERTIES INSTALL_RPATH $ORIGIN/lib
                                                      INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mewc_python mewc-par mewc-check DESTINATION mewc)
install(DIRECTORY ../jobs ../bench/simgrid DESTINATION mewc USE_SOURCE_PERMISSIONS)
if(MEWC_WHEEL_EXTRAS)
  install(DIRECTORY ${MEWC_WHEEL_EXTRAS}/ DESTINATION mewc)
endif()
