#include "gramprobe/lex/lexicon.hpp"

#include <algorithm>
#include <functional>
#include <mutex>
#include <utility>

#include "gramprobe/analysis/lr/fallback.hpp"
#include "gramprobe/base/pool.hpp"
#include "gramprobe/lex/scan/scanner.hpp"
#include "gramprobe/lex/scan/token_lint.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"
#include "gramprobe/lex/scan/unicode_escapes.hpp"
#include "gramprobe/lex/sitter/speller.hpp"
#include "gramprobe/lex/spell/lexeme_book.hpp"
#include "gramprobe/lex/spell/lines.hpp"
#include "gramprobe/lex/spell/speller.hpp"

namespace gramprobe {

namespace {

std::size_t next_lone_return(std::string_view text, std::size_t from) {
  std::size_t at = text.find('\r', from);
  while (at != std::string_view::npos && text.substr(at + 1).starts_with('\n')) {
    at = text.find('\r', at + 1);
  }
  return at;
}

}  // namespace

struct Lexicon::Parts {
  Parts(const Grammar& of, const LexicalSyntax& syntax)
      : grammar(of),
        machine(of, syntax),
        scanner(machine, of),
        reads_lone_return_as_line_feed(syntax.reads_lone_return_as_line_feed),
        reads_unicode_escapes(syntax.reads_unicode_escapes) {
    if (sitter::can_read(machine, of)) {
      sitter_sets.emplace(of);
    }
    if (has_fallbacks(of)) {
      fallbacks.emplace(of);
    }
  }

  /// Made on first use, since parsing needs none.
  const LexemeBook& book() const {
    std::call_once(book_is_made, [&] { made_book.emplace(machine, grammar.terminals().size()); });
    return *made_book;
  }

  bool spell(const SpellingOrder& order, std::string& text) const {
    if (sitter_sets) {
      return sitter_readers.lend(
          [&](sitter::Reader& reader) { return sitter::spell(reader, machine, book(), order, text); });
    }
    if (Sentence shifted(order.tokens.begin(), fallbacks ? order.tokens.end() : order.tokens.begin());
        fallbacks && fallbacks->apply(shifted)) {
      text.clear();
      return false;
    }
    const auto scans_back = [&] {
      const ScannedText scanned = scan(text, Lexemes::Drop);
      order.charge(scanned.steps);
      return !scanned.error_offset && scanned.assumed.empty() &&
             std::ranges::equal(scanned.tokens, order.tokens);
    };
    if (machine.indentation()) {
      return spell_lines(machine, book(), order, text) && scans_back();
    }
    // The speller takes a carriage return or a `\u` for what it is, and this scanner may not.
    const auto is_read_as_written = [&] {
      return (!reads_lone_return_as_line_feed || next_lone_return(text, 0) == std::string_view::npos) &&
             !has_escapes(text);
    };
    return spell_tokens(machine, book(), order, std::cref(scans_back), text) &&
           (is_read_as_written() || scans_back());
  }

  [[nodiscard]] bool is_of_indentation(Terminal terminal) const {
    return machine.indentation() && machine.indentation()->has(terminal);
  }

  [[nodiscard]] bool has_escapes(std::string_view text) const {
    return reads_unicode_escapes && text.find("\\u") != std::string_view::npos;
  }

  ScannedText scan(std::string_view text, Lexemes lexemes) const {
    if (has_escapes(text)) {
      const UnescapedText plain(text);
      return plain.as_written(scanner.scan(plain.text(), lexemes));
    }
    if (sitter_sets) {
      return sitter_readers.lend([&](sitter::Reader& reader) { return reader.scan(text); });
    }
    std::string changed;
    for (std::size_t at = 0;
         reads_lone_return_as_line_feed && (at = next_lone_return(text, at)) != std::string_view::npos;
         ++at) {
      if (changed.empty()) {
        changed = text;
      }
      changed[at] = '\n';
    }
    ScannedText scanned = scanner.scan(changed.empty() ? text : changed, lexemes);
    if (fallbacks) {
      fallbacks->apply(scanned.tokens);
    }
    return scanned;
  }

  std::optional<std::string> lexeme(Terminal terminal, Random* random) const {
    const Routes& routes = book().routes_to(terminal);
    if (routes.empty()) {
      return is_of_indentation(terminal) ? std::optional<std::string>("") : std::nullopt;
    }
    const Route& route = *(random != nullptr ? random->pick(routes) : routes.front());
    std::string text;  // In another mode, the route's match may be only the last part of the token.
    if (machine.mode_of(route.start()) != kInitialMode &&
        spell({.tokens = {&terminal, 1}, .spacing = Spacing::Tight, .random = random}, text)) {
      const Lexeme whole = scanner.scan(text, Lexemes::Keep).lexemes.front();
      return text.substr(whole.begin, whole.end - whole.begin);
    }
    const LexemeStock& stock = book().stock(route);
    return random != nullptr && stock.paths && !machine.rule(route.rule()).is_checked
               ? stock.paths->random_piece(*random).text
               : stock.plain.front().text;
  }

  const Grammar& grammar;
  TokenMachine machine;
  Scanner scanner;
  bool reads_lone_return_as_line_feed;
  bool reads_unicode_escapes;
  std::optional<Fallbacks> fallbacks{};
  std::optional<Sets> sitter_sets{};  ///< If the text is read in tree-sitter's way.
  Pool<sitter::Reader> sitter_readers{
      [this] { return std::make_unique<sitter::Reader>(machine, *sitter_sets); }};
  mutable std::once_flag book_is_made;
  mutable std::optional<LexemeBook> made_book;
};

Lexicon::Lexicon(const Grammar& grammar, const LexicalSyntax& syntax)
    : parts_(std::make_unique<Parts>(grammar, syntax)) {}

Lexicon::~Lexicon() = default;

ScannedText Lexicon::scan(std::string_view text, Lexemes lexemes) const {
  return parts_->scan(text, lexemes);
}

std::optional<std::string> Lexicon::spell(Tokens tokens, Spacing spacing, KeptLexemes kept,
                                          Budget* tally) const {
  std::string text;
  return parts_->spell({tokens, kept, spacing, nullptr, tally}, text) ? std::optional(std::move(text))
                                                                      : std::nullopt;
}

bool Lexicon::spell_randomly(Tokens tokens, Spacing spacing, Random& random, std::string& text,
                             KeptLexemes kept, Budget* tally) const {
  return parts_->spell({tokens, kept, spacing, &random, tally}, text);
}

std::optional<std::string> Lexicon::plain_lexeme(Terminal terminal) const {
  return parts_->lexeme(terminal, nullptr);
}

std::optional<std::string> Lexicon::random_lexeme(Terminal terminal, Random& random) const {
  return parts_->lexeme(terminal, &random);
}

bool Lexicon::can_spell(Terminal terminal) const {
  return !parts_->book().routes_to(terminal).empty() || parts_->is_of_indentation(terminal);
}

bool Lexicon::apply_fallbacks(Sentence& tokens) const {
  return parts_->fallbacks && parts_->fallbacks->apply(tokens);
}

const TokenMachine& Lexicon::machine() const {
  return parts_->machine;
}

Diagnostics Lexicon::lint() const {
  return lint_tokens(parts_->machine, parts_->grammar);
}

}  // namespace gramprobe
