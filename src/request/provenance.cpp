#include "request/provenance.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <ctime>
#include <fstream>

#include "parallel/ranks/collectives.hpp"
#include "solve/cluster/cluster_access.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<ResourceUsage> auto& usage) {
  wire(usage.cpu_seconds, usage.peak_memory_bytes);
}

namespace {

/// From a file of lines "name: value".
std::optional<std::string> kernel_field(const char* path, std::string_view name) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(name)) continue;
    const std::size_t start = line.find_first_not_of(": \t", name.size());
    if (start != std::string::npos) return line.substr(start);
  }
  return std::nullopt;
}

/// getrusage() would also count what the process held before exec, such as a large Python.
std::uint64_t peak_resident_bytes() {
  const std::string kibibytes = kernel_field("/proc/self/status", "VmHWM").value_or("0");
  return 1024 * std::strtoull(kibibytes.c_str(), nullptr, 10);
}

/// Multiplies by 2^64 over the golden ratio, and folds the high bits down.
std::uint64_t mixed_bits(std::uint64_t bits) {
  for (int round = 0; round < 2; ++round) {
    bits *= 0x9e3779b97f4a7c15;
    bits ^= bits >> 32;
  }
  return bits;
}

}  // namespace

std::string name_of_host() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::optional<std::string> processor_model() {
  // Asking takes longer than solving a small graph.
  static const std::optional<std::string> model = kernel_field("/proc/cpuinfo", "model name");
  return model;
}

// A sum of independent terms is several times as fast as a chain, which counts on large networks.
std::string hash_of_graph(const Graph& graph) {
  const GraphArrays& data = graph.arrays();
  std::uint64_t hash = mixed_bits(graph.vertex_count());
  const auto add = [&](std::uint64_t u, Vertex v, Weight weight) {
    hash += mixed_bits(mixed_bits(~(u << 32 | v)) + static_cast<std::uint64_t>(weight));
  };
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (graph.has_vertex_weights()) add(v, v, data.vertex_weights[v]);
    const std::size_t end = data.offsets[v + 1];
    for (std::size_t arc = data.offsets[v]; arc < end && data.neighbours[arc] < v; ++arc)
      add(data.neighbours[arc], v, graph.has_edge_weights() ? data.edge_weights[arc] : 1);
  }
  hash = mixed_bits(hash + static_cast<std::uint64_t>(graph.scale().exponent));
  for (const std::string& large : graph.scale().large) {
    for (const unsigned char digit : large) hash = mixed_bits(hash + digit);
  }
  return fmt::format("{:016x}", hash);
}

double process_cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

std::optional<ResourceUsage> usage_since(double cpu_seconds, Cluster& cluster) {
  // Simulated ranks are all one process.
  if (MEWC_SIMULATED != 0) return std::nullopt;
  const ResourceUsage own{process_cpu_seconds() - cpu_seconds, peak_resident_bytes()};
  const auto total = [](const std::vector<ResourceUsage>& ranks) {
    ResourceUsage all;
    for (const ResourceUsage& rank : ranks) {
      all.cpu_seconds += rank.cpu_seconds;
      all.peak_memory_bytes = std::max(all.peak_memory_bytes, rank.peak_memory_bytes);
    }
    return all;
  };
  return summarise_values(ClusterAccess::communicator(cluster), own, total);
}

}  // namespace mewc
