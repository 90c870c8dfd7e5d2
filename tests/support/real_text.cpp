#include "support/real_text.hpp"

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe::testing {

std::string token_names_in(const Language& language, std::string_view text) {
  const ScannedText scanned = language.lexicon().scan(text);
  std::vector<std::string> names = token_names(language.grammar(), scanned.tokens);
  if (scanned.error_offset) {
    names.emplace_back("!");
  }
  return joined(names, " ");
}

bool accepts_text(const Language& language, std::string_view text) {
  const ScannedText scanned = language.lexicon().scan(text);
  const Sets sets(language.grammar());
  return !scanned.error_offset &&
         EarleyParser(sets).accepts(language.grammar().starts().front(), scanned.tokens);
}

}  // namespace gramprobe::testing
