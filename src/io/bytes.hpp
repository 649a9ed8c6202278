// A whole input in memory: mapped if it is a regular file, else collected within the limits.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/diagnostics.hpp"
#include "mewc/io.hpp"

namespace mewc::io {

/// Takes output, piece by piece.
using Sink = std::function<void(std::string_view)>;

class Bytes {
 public:
  Bytes() = default;
  /// Borrows the bytes, unless `owner` keeps them alive.
  explicit Bytes(std::string_view view, std::shared_ptr<const void> owner = nullptr)
      : view_(view), owner_(std::move(owner)) {}
  static Bytes owning(std::string content);

  [[nodiscard]] std::string_view view() const { return view_; }
  void remove_prefix(std::size_t count) { view_.remove_prefix(count); }

 private:
  std::string_view view_;
  std::shared_ptr<const void> owner_;
};

/// Gathers a stream of unknown length, and refuses it as soon as it passes a limit.
class Collector {
 public:
  static constexpr std::size_t kPieceBytes = 1 << 16;

  Collector(const ReadLimits& limits, const Diagnostics& diagnostics);

  /// The limit of unpacked bytes, or a quarter of the usable memory if that is less.
  static std::uint64_t most_bytes(const ReadLimits& limits);

  void append(std::string_view piece);
  Bytes finish() { return Bytes::owning(std::move(content_)); }

 private:
  std::uint64_t most_bytes_;
  std::uint64_t longest_line_;
  const Diagnostics& diagnostics_;
  std::string content_;
  std::size_t line_start_ = 0;
};

/// What messages call a path.
std::string display_name(const std::filesystem::path& path);

/// Standard input for "-".
Bytes load(const std::filesystem::path& path, const ReadLimits& limits,
           const Diagnostics& diagnostics);

[[noreturn]] void refuse_long_line(const Diagnostics& diagnostics, std::size_t line,
                                   std::uint64_t limit);

}  // namespace mewc::io
