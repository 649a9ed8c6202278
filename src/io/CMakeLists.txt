find_package(nlohmann_json REQUIRED)

mewc_layer(io
  SOURCES
    atomic_file.cpp
    bytes.cpp
    detection.cpp
    building/edge_records.cpp
    encoding.cpp
    formats/counted_list.cpp
    formats/dimacs.cpp
    formats/dimacs_binary.cpp
    formats/formats.cpp
    formats/graphviz.cpp
    tables/matrix.cpp
    tables/matrix_layout.cpp
    formats/matrix_market.cpp
    formats/metis.cpp
    tables/table.cpp
    tables/table_layout.cpp
    building/graph_builder.cpp
    tables/headings.cpp
    packing/pack.cpp
    quoting.cpp
    read_graph.cpp
    tables/rows.cpp
    tables/sample.cpp
    solution.cpp
    packing/unpack.cpp
    building/vertex_index.cpp
    vertex_list.cpp
    tables/vertex_table.cpp
    weight_parser.cpp
    write_graph.cpp
    packing/zstd.cpp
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
