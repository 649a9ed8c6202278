// Keeps the proofs of nodes on disk until the run ends. Each rank writes its own to a file without
// a name, and hands them to rank 0 before each checkpoint and at the end. With a checkpoint, rank
// 0's file lies beside it, so every node that a checkpoint counts as done has its proof there.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "exact/relaxation/node_proof.hpp"
#include "parallel/ranks/communicator.hpp"

namespace mewc {

class ProofLog final : public ProofSink {
 public:
  /// A file without a name in this folder. Both constructors throw InputError if they get no file.
  explicit ProofLog(const std::filesystem::path& folder);
  /// A file that lasts. If it `resumes` and begins with `identity`, its whole proofs are kept.
  ProofLog(const std::filesystem::path& path, const Bytes& identity, bool resumes);

  [[nodiscard]] bool has_resumed() const { return has_resumed_; }

  /// A failure does not end the search. It sets error(), and nothing more is written.
  void add(const NodeProof& proof) override;
  /// Collective, while no worker runs. Moves all proofs and errors to rank 0, and onto its disk.
  void collect(Communicator& ranks);
  [[nodiscard]] const std::string& error() const { return error_; }

  /// Proofs lie one after another, between these two places.
  [[nodiscard]] std::uint64_t begin() const { return begin_; }
  [[nodiscard]] std::uint64_t end() const { return end_; }
  /// Moves `place` on to the next. Throws std::runtime_error if the file has been damaged.
  NodeProof read(std::uint64_t& place) const;

 private:
  void write_entry(const Bytes& body);
  /// Nothing unless a whole and sound entry begins there.
  std::optional<Bytes> read_entry(std::uint64_t& place) const;
  void note_failure();

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::mutex mutex_;
  std::uint64_t begin_ = 0;
  std::uint64_t end_ = 0;
  bool lasts_ = false;
  bool has_resumed_ = false;
  std::string error_;
};

}  // namespace mewc
