// A long computation that its owner runs a stage at a time, and can drop between any two.
#pragma once

#include <coroutine>
#include <cstdint>
#include <optional>
#include <utility>

namespace mewc {

/// What such a coroutine returns. In it, `co_yield effort` ends a stage, with the effort as in
/// TreeSearch::advance, and `co_yield other()` runs all the stages of another one.
class [[nodiscard]] Stages {
 public:
  // NOLINTNEXTLINE(readability-identifier-naming): the language asks for this name.
  struct promise_type {
    Stages get_return_object() { return Stages(Handle::from_promise(*this)); }
    static std::suspend_always initial_suspend() { return {}; }
    static std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(std::uint64_t spent) {
      effort = spent;
      return {};
    }
    std::suspend_always yield_value(Stages&& other) {
      inner = &other;
      return {};
    }
    static void return_void() {}
    static void unhandled_exception() { throw; }

    std::uint64_t effort = 0;
    /// It lives in this coroutine's frame for as long as that waits for it.
    Stages* inner = nullptr;
  };

  Stages(Stages&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Stages& operator=(Stages&&) = delete;
  ~Stages() {
    if (handle_) handle_.destroy();
  }

  /// Runs a stage and returns its effort, or nothing if that was the last.
  std::optional<std::uint64_t> advance() {
    promise_type& promise = handle_.promise();
    while (!handle_.done()) {
      if (promise.inner != nullptr) {
        if (const std::optional<std::uint64_t> effort = promise.inner->advance()) return effort;
        promise.inner = nullptr;
      }
      handle_.resume();
      if (!handle_.done() && promise.inner == nullptr) return promise.effort;
    }
    return std::nullopt;
  }

  /// Runs all that are left.
  void finish() {
    while (advance()) {
    }
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;

  explicit Stages(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace mewc
