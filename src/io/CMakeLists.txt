find_package(nlohmann_json REQUIRED)

mewc_layer(io
  SOURCES
    atomic_file.cpp
    bytes.cpp
    detection.cpp
    edge_records.cpp
    encoding.cpp
    formats/counted_list.cpp
    formats/dimacs.cpp
    formats/dimacs_binary.cpp
    formats/formats.cpp
    formats/graphviz.cpp
    formats/matrix.cpp
    formats/matrix_layout.cpp
    formats/matrix_market.cpp
    formats/metis.cpp
    formats/table.cpp
    formats/table_layout.cpp
    graph_builder.cpp
    headings.cpp
    pack.cpp
    quoting.cpp
    read_graph.cpp
    rows.cpp
    sample.cpp
    solution.cpp
    unpack.cpp
    vertex_index.cpp
    weight_parser.cpp
    write_graph.cpp
    zstd.cpp
  USES mewc_graph
)
target_link_libraries(mewc_io PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Only their headers: the libraries are loaded when a packed file needs them.
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_path(MEWC_ZSTD_INCLUDE_DIR zstd.h REQUIRED)
target_include_directories(mewc_io SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS} ${ZLIB_INCLUDE_DIRS}
                                                  ${MEWC_ZSTD_INCLUDE_DIR})
target_link_libraries(mewc_io PRIVATE ${CMAKE_DL_LIBS})

# glibc has iconv, but where GNU libiconv is installed, as with Conda or Spack, its header comes
# first. FindIconv would miss that: it tries the compiler without the other libraries' folders.
find_library(MEWC_ICONV_LIBRARY iconv)
if(MEWC_ICONV_LIBRARY)
  target_link_libraries(mewc_io PRIVATE ${MEWC_ICONV_LIBRARY})
endif()
