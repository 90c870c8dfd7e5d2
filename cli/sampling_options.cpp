#include "sampling_options.hpp"

#include <filesystem>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/sample/weights.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe::cli {
namespace {

LengthRange read_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  const auto least = read_number<std::size_t>(dots == 0 ? "0" : text.substr(0, dots));
  const auto most = dots == std::string_view::npos ? least : read_number<std::size_t>(text.substr(dots + 2));
  if (!least || !most || *least > *most) {
    throw InputError(Code::Usage, {},
                     fmt::format("--length takes N, or A..B with A at most B, not {}", ticked(text)));
  }
  if (*most > kLengthLimit) {
    throw LimitError({}, "--length passes the limit of " + counted(kLengthLimit, "token"));
  }
  return {*least, *most};
}

/// With links followed.
std::filesystem::path real_path(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::canonical(path, ignored);
}

/// What an earlier run has written below a folder of seeds is no seed.
std::vector<SourcePtr> read_seeds(const std::vector<std::string>& paths, const std::string& out_folder) {
  constexpr std::size_t kMostSeedBytes = std::size_t{64} << 20U;
  std::set<std::filesystem::path> at_risk;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(paths.empty() ? "" : out_folder, error), end; entry != end;
       entry.increment(error)) {
    at_risk.insert(real_path(entry->path()));
  }
  at_risk.erase("");
  std::vector<SourcePtr> seeds;
  for (const std::string& path : paths) {
    for (const std::string& file : gramprobe::files_under(path)) {
      const std::filesystem::path folder = real_path(std::filesystem::path(file).parent_path());
      if (!at_risk.contains(real_path(file))) {
        seeds.push_back(decode_input(read_file(file, kMostSeedBytes), file));
      } else if (file == path || folder == real_path(path) || folder != real_path(out_folder)) {
        throw InputError(
            Code::Usage, {},
            fmt::format("the seed {} could be overwritten, as output goes to {}", file, out_folder),
            "name another folder with --out");
      }
    }
  }
  return seeds;
}

}  // namespace

void SamplingOptions::declare(Options& options) {
  options.text("--length A..B", length, "Tokens in each input, or N for exactly that many");
  options.texts("--weight NAME=W", weights,
                "Make a rule, token or production W times as likely; 0 leaves it out");
  options.choice("--spacing", spacing, {"readable", "tight", "varied"},
                 "Between tokens: a space, only what is needed, or any skipped text");
  options.texts("--seeds PATH", seeds,
                "Real inputs to mutate and learn from: a file or a folder; may be repeated");
}

GeneratorOptions SamplingOptions::read(const Grammar& grammar, std::vector<Spacing> usual_spacings,
                                       const std::string& out_folder) const {
  GeneratorOptions options{.weights = read_weights(grammar, weights),
                           .spacings = std::move(usual_spacings),
                           .seeds = read_seeds(seeds, out_folder)};
  if (length) {
    options.lengths = read_range(*length);
  }
  if (spacing == "readable") {
    options.spacings = {Spacing::Readable};
  } else if (!spacing.empty()) {
    options.spacings = {spacing == "tight" ? Spacing::Tight : Spacing::Varied};
  }
  return options;
}

}  // namespace gramprobe::cli
