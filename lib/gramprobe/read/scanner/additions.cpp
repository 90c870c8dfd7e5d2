#include "gramprobe/read/scanner/additions.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/common/token_lines.hpp"
#include "gramprobe/read/scanner/keywords.hpp"

namespace gramprobe {
namespace {

/// A `*` at either end of `wanted` stands for any text.
bool fits_name(std::string_view wanted, std::string_view name) {
  if (wanted.starts_with('*')) {
    return name.ends_with(wanted.substr(1));
  }
  return wanted.ends_with('*') ? name.starts_with(wanted.substr(0, wanted.size() - 1)) : name == wanted;
}

/// How a keyword's text follows from its name.
struct SpellingRule {
  std::vector<std::string> stripped{};
  bool is_lower_case = false;

  [[nodiscard]] std::string word_for(const GrammarToken& token) const {
    std::string word = stripped.empty() && token.literal ? *token.literal : token.reference.text;
    for (const std::string& part : stripped) {
      if (word.size() > part.size() && (word.starts_with(part) || word.ends_with(part))) {
        word.erase(word.ends_with(part) ? word.size() - part.size() : 0, part.size());
      }
    }
    return is_lower_case ? lower_case(word) : word;
  }
};

class AdditionsReader {
 public:
  AdditionsReader(const SourcePtr& source, const SourcePtr& grammar, const TokenNames& names, Syntax& syntax,
                  ReadContext& context)
      : cursor_(source, context.diagnostics),
        grammar_(grammar),
        names_(names),
        syntax_(syntax),
        rules_(syntax.lexical.rules),
        context_(context) {}

  void run() {
    for (cursor_.skip_white_space(); !cursor_.at_end(); cursor_.skip_white_space()) {
      cursor_.attempt([&] { read_line(); }, [&] { cursor_.skip_line(); });
    }
  }

 private:
  void read_line() {
    const Span directive = cursor_.rest_of_line();
    if (at_end_of_definition(cursor_)) {
      return;
    }
    if (cursor_.accept_word("%add")) {
      read_added_pattern();
    } else if (cursor_.accept_word("%keywords")) {
      read_keywords(directive);
    } else if (cursor_.accept_word("%never")) {
      do {
        std::ranges::for_each(take_tokens(false),
                              [&](const GrammarToken* token) { forbid(*token, directive); });
      } while (!at_end_of_definition(cursor_));
    } else if (cursor_.accept_word("%indent")) {
      read_indentation(directive);
    } else {
      read_definitions();
    }
    if (!at_end_of_definition(cursor_)) {
      cursor_.fail_expecting("the end of the line");
    }
  }

  [[nodiscard]] bool has_scanner() const {
    return syntax_.lexical.program ||
           (context_.notation == Notation::Antlr && !syntax_.lexical.skips_white_space);
  }

  void read_definitions() {
    Syntax line;
    if (!read_token_line(cursor_, line)) {
      cursor_.fail_expecting("`%token`, `%skip`, `%add`, `%keywords`, `%never` or `%indent`");
    }
    syntax_.lexical.skips_white_space = syntax_.lexical.skips_white_space && line.lexical.skips_white_space;
    for (TokenDeclaration& token : line.tokens) {
      if (token.literal && has_scanner()) {
        define({.name = token.name,
                .span = token.span,
                .pattern = make_literal(*token.literal, token.span),
                .emits = {token.name}});
      } else if (syntax_.lexical.program) {
        cursor_.fail(token.span, "beside a scanner, a token needs a `/pattern/` or a `\"text\"`");
      } else {
        syntax_.tokens.push_back(std::move(token));
      }
    }
    for (TokenRule& rule : line.lexical.rules) {
      rule.name = rule.name.starts_with('%') ? fmt::format("%skip#{}", rules_.size() + 1) : rule.name;
      define(std::move(rule));
    }
  }

  [[nodiscard]] bool is_earlier(const TokenRule& rule) const {
    return rule.span.source() != cursor_.source();
  }

  /// Whether a rule gives only the last piece of its token.
  [[nodiscard]] bool ends_pieces(const TokenRule& rule) const {
    return std::ranges::any_of(rules_, [&](const TokenRule& piece) {
      return piece.action == TokenRule::Action::More && !piece.mode_changes.empty() &&
             !piece.mode_changes.back().mode.empty() &&
             std::ranges::count(rule.modes, piece.mode_changes.back().mode) > 0;
    });
  }

  /// It takes the place, the modes and the commands of the last rule for its name in an earlier file.
  void define(TokenRule rule) {
    const bool must_exist = syntax_.lexical.program && rule.action == TokenRule::Action::Emit;
    const GrammarToken* token = must_exist ? &token_called({rule.name}, rule.span) : names_.find({rule.name});
    const auto is_replaced = [&](const TokenRule& old) {
      return is_earlier(old) && ((old.name == rule.name && !old.name.starts_with('%')) ||
                                 (old.name.empty() && token != nullptr && token->is_called(old.emits)));
    };
    const auto model = std::find_if(rules_.rbegin(), rules_.rend(), [&](const TokenRule& old) {
      return is_replaced(old) && old.span && old.when == TokenRule::When::Match && !ends_pieces(old);
    });
    if (model == rules_.rend()) {
      insert_before(rule,
                    [&](const TokenRule& old) { return is_earlier(old) && old.span.source() != grammar_; });
    } else {
      if (rule.action == TokenRule::Action::Emit &&
          (token == nullptr || !token->is_used || model->action == TokenRule::Action::Emit)) {
        rule.action = model->action;
        rule.emits = model->emits;
      }
      rule.modes = model->modes;
      rule.mode_changes = model->mode_changes;
      rules_.insert(model.base(), rule);
    }
    erase_rules(is_replaced);
  }

  /// What is left of an action's outcomes may now be certain.
  template <class Predicate>
  void erase_rules(const Predicate& is_erased) {
    std::vector<TokenRule> kept;
    for (TokenRule& rule : rules_) {
      if (!is_erased(rule)) {
        kept.push_back(std::move(rule));
      } else if (!kept.empty() && rule.name.empty() && kept.back().span == rule.span &&
                 !rule.pattern.is_guarded) {
        kept.back().pattern.is_guarded = false;
      }
    }
    rules_ = std::move(kept);
  }

  template <class Predicate>
  void insert_before(TokenRule rule, const Predicate& goes_after) {
    rule.modes = syntax_.lexical.usual_modes;
    rules_.insert(std::ranges::find_if(rules_, goes_after), std::move(rule));
  }

  void read_added_pattern() {
    const GrammarToken& token = take_token();
    cursor_.skip_blanks();
    Expression pattern = take_pattern(cursor_);
    const Span span = pattern.span;
    std::erase_if(rules_, [&](const TokenRule& old) { return !old.span && token.is_called(old.emits); });
    insert_before({.span = span, .pattern = std::move(pattern), .emits = token.reference},
                  [&](const TokenRule& old) { return is_earlier(old); });
  }

  void forbid(const GrammarToken& token, const Span& place) {
    for (TokenRule& rule : rules_) {
      if (!rule.name.empty() && rule.action == TokenRule::Action::Emit && token.is_called(rule.emits)) {
        rule.action = TokenRule::Action::Fragment;  // Other patterns may use it.
        rule.doubt.clear();
      }
    }
    erase_rules([&](const TokenRule& rule) {
      return rule.action == TokenRule::Action::Emit && token.is_called(rule.emits);
    });
    rules_.push_back(never_rule(token.reference, place));
  }

  void read_keywords(const Span& directive) {
    Keywords keywords;
    SpellingRule spelling;
    std::vector<const GrammarToken*> named;
    for (cursor_.skip_blanks(); !cursor_.accept_word("over"); cursor_.skip_blanks()) {
      if (cursor_.at_line_end()) {
        cursor_.fail_expecting("`over` and the identifier that these keywords win over");
      } else if (cursor_.accept_word("from")) {
        std::ranges::move(read_list(), std::back_inserter(keywords.all));
      } else if (cursor_.accept_word("strip")) {
        spelling.stripped.push_back(take_string());
      } else if (cursor_.accept_word("ignore-case")) {
        keywords.ignore_case = true;
      } else if (cursor_.accept_word("lower-case")) {
        spelling.is_lower_case = true;
      } else {
        std::ranges::copy(take_tokens(true), std::back_inserter(named));
      }
    }
    keywords.over = take_token().reference;
    for (const GrammarToken* token : named) {
      if (token->reference != keywords.over) {
        keywords.all.push_back({spelling.word_for(*token), token, directive});
      }
    }
    if (!add_keywords(keywords, syntax_.lexical)) {
      cursor_.fail(directive,
                   fmt::format("no rule for {} matches any of these keywords", ticked(keywords.over.text)),
                   "`strip \"TEXT\"`, `lower-case` and `ignore-case` say how a name is spelled");
    }
  }

  std::vector<Keyword> read_list() {
    cursor_.skip_blanks();
    const std::size_t begin = cursor_.offset();
    const std::string path = take_string();
    SourcePtr list;
    try {
      list = context_.open_beside(*cursor_.source(), path);
    } catch (const InputError& error) {
      cursor_.fail(cursor_.span_from(begin), error.message());
    }
    if (!list) {
      cursor_.fail(cursor_.span_from(begin), "there is no such file",
                   "the path counts from this file's folder");
    }
    std::vector<Keyword> keywords = keywords_in({list, 0, list->text().size()}, names_, true);
    if (keywords.empty()) {
      cursor_.fail(cursor_.span_from(begin), "no line of this file has a word and the name of a token");
    }
    return keywords;
  }

  void read_indentation(const Span& directive) {
    Indentation indentation{.indent = take_token().reference.text, .dedent = take_token().reference.text};
    // A grammar may have no use for the ends of lines.
    const auto at_brackets = [&] { return at_end_of_definition(cursor_) || cursor_.looking_at("outside"); };
    indentation.newline = at_brackets() ? "" : take_token().reference.text;
    if (at_brackets() && cursor_.accept_word("outside")) {
      indentation.opening = indentation.closing = {};
      while (!at_end_of_definition(cursor_)) {
        indentation.opening.push_back(take_string());
        indentation.closing.push_back(take_string());
      }
    }
    if (indentation.indent == indentation.dedent || indentation.newline == indentation.indent ||
        indentation.newline == indentation.dedent) {
      cursor_.fail(directive, "these must be different tokens");
    }
    use_indentation(std::move(indentation), directive, syntax_.lexical);
  }

  std::string take_string() {
    cursor_.skip_blanks();
    if (straight_quote(cursor_.peek()) == 0 || cursor_.peek(1) == cursor_.peek()) {
      cursor_.fail_expecting("text in quotes");
    }
    return take_c_string(cursor_);
  }

  const GrammarToken& take_token() {
    cursor_.skip_blanks();
    const std::size_t begin = cursor_.offset();
    const bool is_literal = straight_quote(cursor_.peek()) != 0;
    const std::string text =
        is_literal ? take_string() : std::string(cursor_.take_while(is_word_character_or_hyphen));
    if (text.empty()) {
      cursor_.fail_expecting("the name of a token");
    }
    return token_called({text, is_literal}, cursor_.span_from(begin));
  }

  const GrammarToken& token_called(const TokenReference& reference, const Span& place) {
    const GrammarToken* token = names_.find(reference);
    if (token == nullptr) {
      std::vector<std::string> known;
      std::ranges::transform(names_.tokens(), std::back_inserter(known), &GrammarToken::shown);
      const std::optional<std::string> near = nearest_name(reference.text, known);
      cursor_.fail(place, fmt::format("the grammar has no token {}", ticked(reference.text)),
                   near ? fmt::format("did you mean {}?", ticked(*near)) : "");
    }
    return *token;
  }

  /// One token, or all that a name with `*` fits and that no rule gives yet.
  std::vector<const GrammarToken*> take_tokens(bool must_be_used) {
    cursor_.take_while([](char32_t each) { return is_blank(each) || each == ','; });
    const std::size_t begin = cursor_.offset();
    const std::string_view wanted =
        cursor_.take_while([](char32_t each) { return is_word_character(each) || each == '*'; });
    if (!has_part(wanted, '*')) {
      cursor_.seek(begin);
      return {&take_token()};
    }
    std::vector<const GrammarToken*> tokens;
    bool fits_any = false;
    for (const GrammarToken& token : names_.tokens()) {
      const bool fits = !token.reference.is_literal && fits_name(wanted, token.reference.text);
      fits_any = fits_any || fits;
      if (fits && (token.is_used || !must_be_used) && is_open(token, syntax_.lexical)) {
        tokens.push_back(&token);
      }
    }
    if (!fits_any) {
      cursor_.fail(cursor_.span_from(begin), fmt::format("no token's name fits {}", ticked(wanted)));
    }
    return tokens;
  }

  Cursor cursor_;
  const SourcePtr& grammar_;
  const TokenNames& names_;
  Syntax& syntax_;
  std::vector<TokenRule>& rules_;
  ReadContext& context_;
};

}  // namespace

void read_additions(const SourcePtr& source, const SourcePtr& grammar, const TokenNames& names,
                    Syntax& syntax, ReadContext& context) {
  AdditionsReader(source, grammar, names, syntax, context).run();
}

void use_indentation(Indentation indentation, const Span& place, LexicalSyntax& lexical) {
  std::vector<TokenRule>& rules = lexical.rules;
  for (const std::string& name : {indentation.indent, indentation.dedent, indentation.newline}) {
    if (name.empty()) {
      continue;
    }
    std::erase_if(rules, [&](const TokenRule& rule) { return rule.name.empty() && rule.emits.text == name; });
    for (TokenRule& rule : rules) {
      if (rule.action == TokenRule::Action::Emit && rule.emits.text == name) {
        rule.action = TokenRule::Action::Fragment;
        rule.doubt.clear();
      }
    }
    rules.push_back(never_rule({name}, place));
  }
  CharSet breaks('\n');
  breaks.add('\f', '\r');
  TokenRule& skip = *rules.emplace(rules.begin());
  skip.span = place;
  skip.pattern = make_characters(breaks, place);
  skip.action = TokenRule::Action::Skip;
  skip.modes = lexical.usual_modes;
  lexical.indentation = std::move(indentation);
}

}  // namespace gramprobe
