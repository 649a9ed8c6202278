// A library that is loaded at its first use. Linked, libarchive would add 4 ms to the start of
// every run, which is more than a small graph takes to solve.
#pragma once

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

/// The function of this name in a SharedLibrary, with the type that its header declares.
#define MEWC_FUNCTION(library, name) (library).find<decltype(name)>(#name)

namespace mewc::io {

/// Never unloaded.
class SharedLibrary {
 public:
  explicit SharedLibrary(const char* file) : file_(file), handle_(dlopen(file, RTLD_LAZY)) {}

  template <class Function>
  [[nodiscard]] Function* find(const char* name) const {
    void* const symbol = handle_ == nullptr ? nullptr : dlsym(handle_, name);
    if (symbol == nullptr) {
      throw std::runtime_error(fmt::format(
          "packed files need {}, which cannot be loaded; install it, or use a plain file", file_));
    }
    return reinterpret_cast<Function*>(symbol);
  }

 private:
  const char* file_;
  void* handle_;
};

inline constexpr const char* kLibarchive = "libarchive.so.13";
inline constexpr const char* kZstd = "libzstd.so.1";
inline constexpr const char* kZlib = "libz.so.1";

}  // namespace mewc::io
