#include "support/real_text.hpp"

#include <algorithm>
#include <span>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe::testing {

Language language_of_files(const std::vector<NamedText>& files, std::optional<Lexing> lexing) {
  LoadOptions options{.lexing = lexing, .files = [&](const std::string& path) {
                        const auto found = std::ranges::find(files, path, &NamedText::path);
                        return found == files.end() ? std::nullopt : std::optional(found->text);
                      }};
  for (const NamedText& file : std::span(files).subspan(1)) {
    options.lexer_paths.insert(options.lexer_paths.end(), file.path.ends_with(".h") ? 0 : 1, file.path);
  }
  return load_language(files.front().path, options);
}

std::string text_for(const Language& language, std::string_view names) {
  const Input input = Input::from_token_names(language.grammar(), make_source("", std::string(names)));
  return input.scan_error() ? input.scan_error()->message
                            : language.lexicon().spell(input.tokens()).value_or("!");
}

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
