find_package(nlohmann_json REQUIRED)

mewc_layer(io
  OPTIMISE -O2
  SOURCES
    atomic_file.cpp
    building/attributed_graph.cpp
    building/edge_records.cpp
    building/edge_sort.cpp
    building/graph_builder.cpp
    building/matrix_cells.cpp
    building/plain_edges.cpp
    building/vertex_index.cpp
    building/weight_attribute.cpp
    bytes.cpp
    detection.cpp
    encoding.cpp
    formats/counted_list.cpp
    formats/dimacs.cpp
    formats/dimacs_binary.cpp
    formats/formats.cpp
    formats/gexf.cpp
    formats/gml.cpp
    formats/graph6.cpp
    formats/graphml.cpp
    formats/graphviz.cpp
    formats/graphviz_reader.cpp
    formats/matrix_market.cpp
    formats/metis.cpp
    formats/neighbour_blocks.cpp
    formats/node_link.cpp
    formats/numpy.cpp
    formats/numpy_array.cpp
    formats/pajek.cpp
    formats/sif.cpp
    formats/xml.cpp
    integer_program.cpp
    non_edge_cover.cpp
    packing/pack.cpp
    packing/unpack.cpp
    packing/zstd.cpp
    points.cpp
    quotas_and_budgets.cpp
    quoting.cpp
    read_graph.cpp
    solution.cpp
    tables/adjacency_list.cpp
    tables/dictionary.cpp
    tables/headings.cpp
    tables/matrix.cpp
    tables/matrix_layout.cpp
    tables/points_table.cpp
    tables/rows.cpp
    tables/sample.cpp
    tables/table.cpp
    tables/table_checks.cpp
    tables/table_columns.cpp
    tables/table_layout.cpp
    tables/triangle.cpp
    tables/vertex_table.cpp
    vertex_list.cpp
    weight_parser.cpp
    write_graph.cpp
  USES mewc_graph
)
target_link_libraries(mewc_io PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
target_link_libraries(mewc_io PRIVATE
  LibArchive::LibArchive ZLIB::ZLIB EXPAT::EXPAT PkgConfig::zstd PkgConfig::utf8proc)

# glibc has iconv, but where GNU libiconv is installed, as with Conda or Spack, its header comes
# first. FindIconv would miss that: it tries the compiler without the other libraries' folders.
find_library(MEWC_ICONV_LIBRARY iconv)
if(MEWC_ICONV_LIBRARY)
  target_link_libraries(mewc_io PRIVATE ${MEWC_ICONV_LIBRARY})
endif()
