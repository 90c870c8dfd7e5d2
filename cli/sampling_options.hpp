/// The options that `generate` and `fuzz` share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gramprobe/generate/generator.hpp"
#include "options.hpp"

namespace gramprobe::cli {

struct SamplingOptions {
  std::optional<std::string> length{};
  std::vector<std::string> weights{};
  std::string spacing{};
  std::vector<std::string> seeds{};

  void declare(Options& options);

  /// Throws `InputError` for a malformed value, and if a seed lies in the folder that the command writes to.
  [[nodiscard]] GeneratorOptions read(const Grammar& grammar, std::vector<Spacing> usual_spacings,
                                      const std::string& out_folder) const;
};

}  // namespace gramprobe::cli
