// A library that is loaded at its first use. Linked, libarchive would add 4 ms to the start of
// every run, which is more than a small graph takes to solve.
#pragma once

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

/// The function of this name in a SharedLibrary, with the type that its header declares.
#define MEWC_FUNCTION(library, name) (library).find<decltype(name)>(#name)

namespace mewc::io {

struct LibraryFile {
  const char* name;
  /// What needs it, for the message.
  const char* users;
  /// A later version with the same functions.
  const char* other_name = nullptr;
};

/// Never unloaded.
class SharedLibrary {
 public:
  explicit SharedLibrary(const LibraryFile& file)
      : file_(file), handle_(dlopen(file.name, RTLD_LAZY)) {
    if (handle_ == nullptr && file.other_name != nullptr)
      handle_ = dlopen(file.other_name, RTLD_LAZY);
  }

  [[nodiscard]] bool is_loaded() const { return handle_ != nullptr; }

  template <class Function>
  [[nodiscard]] Function* find(const char* name) const {
    void* const symbol = handle_ == nullptr ? nullptr : dlsym(handle_, name);
    if (symbol == nullptr) {
      throw std::runtime_error(
          fmt::format("{} need {}, which cannot be loaded; install it", file_.users, file_.name));
    }
    return reinterpret_cast<Function*>(symbol);
  }

 private:
  LibraryFile file_;
  void* handle_;
};

inline constexpr LibraryFile kLibarchive{"libarchive.so.13", "packed files"};
inline constexpr LibraryFile kZstd{"libzstd.so.1", "zstd files"};
inline constexpr LibraryFile kZlib{"libz.so.1", "gzip files"};
inline constexpr LibraryFile kExpat{"libexpat.so.1", "GraphML and GEXF files"};
inline constexpr LibraryFile kUtf8proc{"libutf8proc.so.2", "names with separate accents",
                                       "libutf8proc.so.3"};

}  // namespace mewc::io
