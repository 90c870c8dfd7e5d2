#include "sampling_options.hpp"

#include <fmt/core.h>

#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/sample/weights.hpp"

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

}  // namespace

void SamplingOptions::declare(Options& options) {
  options.text("--length A..B", length, "Tokens in each input, or N for exactly that many");
  options.texts("--weight NAME=W", weights,
                "Make a rule, token or production W times as likely; 0 leaves it out");
  options.choice("--spacing", spacing, {"readable", "tight", "varied"},
                 "Between tokens: a space, only what is needed, or any skipped text");
}

GeneratorOptions SamplingOptions::read(const Grammar& grammar, std::vector<Spacing> usual_spacings) const {
  GeneratorOptions options{.weights = read_weights(grammar, weights), .spacings = std::move(usual_spacings)};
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
