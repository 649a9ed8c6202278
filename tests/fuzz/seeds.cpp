// Writes a first input for each fuzz target into FOLDER/TARGET/, which must exist.
#include <filesystem>

#include "io/atomic_file.hpp"
#include "mewc/io.hpp"

int main(int count, char** arguments) {
  if (count != 2) return 2;
  const std::filesystem::path folder = arguments[1];
  const mewc::Graph graph = mewc::parse_graph("a b 1.5\nb c -2\na c 3e4\n", "seed.edges").graph;
  for (const mewc::FormatInfo& format : mewc::formats()) {
    if (!format.writable) continue;
    const std::string name = "seed" + format.extensions[0];
    const mewc::WriteOptions options{format.name, 2, {}};
    mewc::write_graph(folder / "detect" / name, graph, options);
    const std::filesystem::path own = folder / format.name;
    if (exists(own)) mewc::write_graph(own / name, graph, options);
  }
  for (const std::string packing : {"gz", "bz2", "xz", "zst", "zip"}) {
    mewc::write_graph(folder / "packed" / ("seed.csv." + packing), graph);
  }
  mewc::write_atomically(folder / "solution/numbers", "2 -1.5\n2 3\n");
  mewc::write_atomically(folder / "solution/names", "2 1\n\"c \\\"d\\\"\" \"\\u00e9\"\n");
  mewc::write_atomically(folder / "vertex-table/numbers", "id weight\n1 0.5\n7 -2e3\n90 4\n");
  mewc::write_atomically(folder / "vertex-table/names",
                         "name;group;weight\na;x;1,5\n\"c \"\"d\"\"\";y;\ne\u0301;x;2\nz;;3\n");
  mewc::write_atomically(folder / "points/names", "Sites\nname;x;y;group\na;1,5;-2;g\nb;3e2;0;h\n");
  mewc::write_atomically(folder / "points/plain", "0.5 1 2\n3 4 5\n");
  mewc::write_atomically(folder / "vertex-list/numbers", "1,2\n3\n");
  mewc::write_atomically(folder / "vertex-list/names", "a,\"c \"\"d\"\"\",\u00e9");
  mewc::write_atomically(folder / "certificate/block",
                         "set x2 x4\nslack p1 p2\nproduct 1 1 r1 2 s1\ntriangle 1 x1 ~x2 x3\n"
                         "square x1 1 2\nderive 1 0 5 1 -1 x1\nbound 1 1\nexclude ~x4 1 1");
  mewc::write_atomically(folder / "certificate/whole",
                         "mewc-certificate 1\nvertices 5\nunit 0\nsize 3 3\nobjective minimize\n"
                         "infeasible\nclasses 1 2 3 1 2\nmerge 1 2\nshift 1 1\nsearch\nend\n");
  mewc::write_atomically(folder / "decimal/long", "-922337203685477580.75e+01");
}
