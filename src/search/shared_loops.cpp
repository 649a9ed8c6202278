#include "search/shared_loops.hpp"

#include <algorithm>
#include <utility>

#include "system/assert.hpp"

namespace mewc {

/// Open to all threads while it lives. The mutex guards its counts.
class SharedLoops::Loop {
 public:
  Loop(SharedLoops& all, Technique technique, std::size_t parts, Part part)
      : all_(all), technique_(technique), left_(parts), part_(std::move(part)) {
    const std::lock_guard lock(all_.mutex_);
    all_.loops_.push_back(this);
    all_.waiting_parts_ += left_;
  }
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  ~Loop() {
    std::unique_lock lock(all_.mutex_);
    all_.waiting_parts_ -= left_;
    std::erase(all_.loops_, this);
    all_.part_ended_.wait(lock, [this] { return under_way_ == 0; });
  }

  [[nodiscard]] Technique technique() const { return technique_; }
  [[nodiscard]] bool has_parts() const { return left_ > 0; }

  /// The lock is open while the part runs.
  void do_part(std::unique_lock<std::mutex>& lock) noexcept {
    MEWC_ASSERT(lock.owns_lock() && has_parts());
    const std::size_t number = --left_;
    --all_.waiting_parts_;
    ++under_way_;
    lock.unlock();
    part_(number);
    lock.lock();
    --under_way_;
    all_.part_ended_.notify_all();
  }

 private:
  SharedLoops& all_;
  Technique technique_;
  std::size_t left_;
  std::size_t under_way_ = 0;
  Part part_;
};

Stages SharedLoops::run(Technique technique, std::size_t parts, std::uint64_t effort, Part part) {
  // One part is not worth waking anyone.
  if (parts == 1) {
    part(0);
    co_yield effort;
    co_return;
  }
  Loop loop(*this, technique, parts, std::move(part));
  while (true) {
    {
      std::unique_lock lock(mutex_);
      if (!loop.has_parts()) break;
      loop.do_part(lock);
    }
    if (effort > 0) co_yield effort;
  }
}

bool SharedLoops::help(TechniqueLog& log) {
  if (!has_parts()) return false;
  std::unique_lock lock(mutex_);
  const auto loop = std::ranges::find_if(loops_, &Loop::has_parts);
  if (loop == loops_.end()) return false;
  const TechniqueLog::Scope scope(log, (*loop)->technique());
  (*loop)->do_part(lock);
  return true;
}

}  // namespace mewc
