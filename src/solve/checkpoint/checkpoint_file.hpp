#pragma once

#include <filesystem>
#include <optional>

#include "solve/checkpoint/checkpoint_format.hpp"
#include "solve/run_monitor.hpp"

namespace mewc {

/// Rank 0's checkpoint on disk.
class CheckpointFile {
 public:
  CheckpointFile(std::filesystem::path path, const Problem& problem, const Purpose& purpose);

  /// Nothing if there is no file yet. Throws InputError if the file is not this run's, or if no
  /// checkpoint could ever be saved there.
  [[nodiscard]] std::optional<SavedState> load() const;

  /// A failure costs a note, and leaves the previous checkpoint.
  void save(const SavedState& state, RunMonitor& monitor);

 private:
  [[nodiscard]] Bytes read() const;

  std::filesystem::path path_;
  const Problem& problem_;
  RunIdentity identity_;
};

}  // namespace mewc
