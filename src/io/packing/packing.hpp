// Compressed files and archives. Input is recognised by its first bytes, output by its extension.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "io/bytes.hpp"

namespace mewc::io {

struct NamedBytes {
  Bytes bytes;
  /// Of the file within, whose extension helps to detect the format.
  std::string name;
  /// Whether the bytes are a zip archive whose members together are a SciPy sparse matrix.
  bool is_sparse_matrix = false;
};

/// Takes off every layer of gzip, bzip2, xz, zstd, zip and tar.
NamedBytes unpack(NamedBytes file, const ReadOptions& options, Diagnostics& diagnostics);

/// All files of a zip archive, by name. The limit of unpacked bytes holds for their sum.
std::map<std::string, Bytes> unpack_members(std::string_view zip, ReadLimits limits,
                                            const Diagnostics& diagnostics);

/// Without .gz, .bz2, .xz, .zst or .zip.
std::string_view unpacked_name(std::string_view name);

/// Passes what `produce` writes on to `sink`, packed if the file's name asks for that.
void pack(const std::string& name, const Sink& sink,
          const std::function<void(const Sink&)>& produce);

Bytes unpack_zstd(std::string_view bytes, const ReadLimits& limits, const Diagnostics& diagnostics);
void pack_zstd(const std::string& name, const Sink& sink,
               const std::function<void(const Sink&)>& produce);

/// Without a cause, the file ends early.
[[noreturn]] void refuse_damaged(const Diagnostics& diagnostics, const char* cause);

}  // namespace mewc::io
