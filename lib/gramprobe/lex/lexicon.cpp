#include "gramprobe/lex/lexicon.hpp"

#include <mutex>
#include <utility>

#include "gramprobe/lex/scan/scanner.hpp"
#include "gramprobe/lex/scan/token_lint.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"
#include "gramprobe/lex/spell/lexeme_book.hpp"
#include "gramprobe/lex/spell/speller.hpp"

namespace gramprobe {

struct Lexicon::Parts {
  Parts(const Grammar& of, const LexicalSyntax& syntax)
      : grammar(of), machine(of, syntax), scanner(machine) {}

  /// Made on first use, since parsing needs none.
  const LexemeBook& book() const {
    std::call_once(book_is_made, [&] { made_book.emplace(machine, grammar.terminals().size()); });
    return *made_book;
  }

  bool spell(const SpellingOrder& order, std::string& text) const {
    return spell_tokens(machine, scanner, book(), order, text);
  }

  std::optional<std::string> lexeme(Terminal terminal, Random* random) const {
    const Routes& routes = book().routes_to(terminal);
    if (routes.empty()) {
      return std::nullopt;
    }
    const Route& route = *(random != nullptr ? random->pick(routes) : routes.front());
    std::string text;  // In another mode, the route's match may be only the last part of the token.
    if (machine.mode_of(route.start()) != kInitialMode &&
        spell({.tokens = {&terminal, 1}, .spacing = Spacing::Tight, .random = random}, text)) {
      const Lexeme whole = scanner.scan(text, Lexemes::Keep).lexemes.front();
      return text.substr(whole.begin, whole.end - whole.begin);
    }
    const LexemeStock& stock = book().stock(route);
    return random != nullptr && stock.paths ? stock.paths->random_piece(*random).text
                                            : stock.plain.front().text;
  }

  const Grammar& grammar;
  TokenMachine machine;
  Scanner scanner;
  mutable std::once_flag book_is_made;
  mutable std::optional<LexemeBook> made_book;
};

Lexicon::Lexicon(const Grammar& grammar, const LexicalSyntax& syntax)
    : parts_(std::make_unique<Parts>(grammar, syntax)) {}

Lexicon::~Lexicon() = default;

ScannedText Lexicon::scan(std::string_view text, Lexemes lexemes) const {
  return parts_->scanner.scan(text, lexemes);
}

std::optional<std::string> Lexicon::spell(Tokens tokens, Spacing spacing, KeptLexemes kept) const {
  std::string text;
  return parts_->spell({tokens, kept, spacing}, text) ? std::optional(std::move(text)) : std::nullopt;
}

bool Lexicon::spell_randomly(Tokens tokens, Spacing spacing, Random& random, std::string& text,
                             KeptLexemes kept) const {
  return parts_->spell({tokens, kept, spacing, &random}, text);
}

std::optional<std::string> Lexicon::plain_lexeme(Terminal terminal) const {
  return parts_->lexeme(terminal, nullptr);
}

std::optional<std::string> Lexicon::random_lexeme(Terminal terminal, Random& random) const {
  return parts_->lexeme(terminal, &random);
}

bool Lexicon::can_spell(Terminal terminal) const {
  return !parts_->book().routes_to(terminal).empty();
}

Diagnostics Lexicon::lint() const {
  return lint_tokens(parts_->machine, parts_->grammar);
}

}  // namespace gramprobe
