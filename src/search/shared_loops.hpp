// Lets the threads of a rank work inside one costly node. The node's owner opens a loop of
// independent parts and does one in each stage, and any other thread may take some meanwhile.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

#include "search/stages.hpp"
#include "search/technique_log.hpp"

namespace mewc {

class SharedLoops {
 public:
  using Part = std::function<void(std::size_t)>;

  /// Does each of the parts once; each has this effort. Whether it ends or is dropped, it first
  /// waits for those that other threads have begun.
  Stages run(Technique technique, std::size_t parts, std::uint64_t effort, Part part);

  [[nodiscard]] bool has_parts() const { return waiting_parts_ > 0; }
  /// Does one part of any loop. False if there was none.
  bool help(TechniqueLog& log);

 private:
  class Loop;

  std::mutex mutex_;
  std::condition_variable part_ended_;
  std::vector<Loop*> loops_;
  std::atomic<std::size_t> waiting_parts_ = 0;
};

}  // namespace mewc
