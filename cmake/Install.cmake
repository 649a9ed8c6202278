# What `cmake --install` installs. The library is its static layers, of which only the last,
# mewc::mewc, is public.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Libraries outside the system's folders, as on a cluster, are found again without their modules.
set_target_properties(mewc-par PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mewc-par mewc-check)

set_target_properties(mewc_request PROPERTIES EXPORT_NAME mewc)
list(TRANSFORM MEWC_LAYERS PREPEND mewc_ OUTPUT_VARIABLE layers)
install(TARGETS ${layers} EXPORT mewcTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/mewc
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(MEWC_MPI)
  install(DIRECTORY include/mewc TYPE INCLUDE)
else()
  install(DIRECTORY include/mewc TYPE INCLUDE PATTERN mpi.hpp EXCLUDE)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mewc)
install(EXPORT mewcTargets NAMESPACE mewc:: DESTINATION ${package_folder})
configure_file(cmake/mewcConfig.cmake.in mewcConfig.cmake @ONLY)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/mewcConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/mewcConfig.cmake ${PROJECT_BINARY_DIR}/mewcConfigVersion.cmake
        DESTINATION ${package_folder})

# Installs what `mewc-par help TOPIC` prints. It runs only then, so that a plain build never has to
# start the program.
function(mewc_install_help topic name destination)
  set(file ${PROJECT_BINARY_DIR}/help/${name})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/help)
  install(CODE "execute_process(COMMAND \"$<TARGET_FILE:mewc-par>\" help ${topic}
                                OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${destination})
endfunction()
mewc_install_help(man mewc-par.1 ${CMAKE_INSTALL_MANDIR}/man1)
mewc_install_help(completion mewc-par ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# A system may leave the documentation out, so the programs use a copy of their own.
install(DIRECTORY jobs bench/simgrid DESTINATION share/mewc-par USE_SOURCE_PERMISSIONS)

install(PROGRAMS python/mewc_study/mewc-study TYPE BIN)
install(DIRECTORY python/mewc_study DESTINATION share/mewc-par FILES_MATCHING PATTERN *.py
        PATTERN __pycache__ EXCLUDE)

set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/${PROJECT_NAME})
install(FILES README.md CHANGELOG.md CONTRIBUTING.md DESTINATION ${doc_folder})
install(FILES LICENSE DESTINATION ${doc_folder} RENAME copyright)
install(DIRECTORY docs examples jobs DESTINATION ${doc_folder} USE_SOURCE_PERMISSIONS
        PATTERN build EXCLUDE)
