// Fuzzed token rules on fuzzed text. An input is a grammar, a form feed, and the text.

#include "fuzz_support.hpp"

namespace gramprobe::fuzzing {
namespace {

void require_scans_to(const Lexicon& lexicon, const std::string& text, const Sentence& tokens) {
  const ScannedText again = lexicon.scan(text, Lexemes::Drop);
  require(!again.error_offset && again.tokens == tokens, "spelled text scans back to its tokens");
}

void scan_and_spell(const Lexicon& lexicon, std::string_view text) {
  const ScannedText scanned = lexicon.scan(text);
  require(scanned.lexemes.size() == scanned.tokens.size(), "each token has a lexeme");
  std::size_t end = 0;
  for (const Lexeme& lexeme : scanned.lexemes) {
    require(end <= lexeme.begin && lexeme.begin <= lexeme.end && lexeme.end <= text.size(),
            "lexemes are in order");
    end = lexeme.end;
  }
  if (const std::optional<std::string> plain = lexicon.spell(scanned.tokens)) {
    require_scans_to(lexicon, *plain, scanned.tokens);
  }
  Random random(text.size());
  for (const Spacing spacing : {Spacing::Tight, Spacing::Varied}) {
    if (std::string varied; lexicon.spell_randomly(scanned.tokens, spacing, random, varied)) {
      require_scans_to(lexicon, varied, scanned.tokens);
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto [grammar, text] = halves_of(text_of(data, size));
  try {
    scan_and_spell(read_language(grammar, "fuzzed", without_files()).lexicon(), text);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

}  // namespace gramprobe::fuzzing
