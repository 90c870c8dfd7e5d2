#include "gramprobe/read/coco/scanner.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using Action = TokenRule::Action;
using ModeChange = TokenRule::ModeChange;

/// Coco/R's `ANY` ends with the Basic Multilingual Plane.
constexpr char32_t kLastCocoCharacter = 0xFFFF;

class CocoScannerReader {
 public:
  CocoScannerReader(CocoCursor& cursor, Syntax& syntax) : cursor_(cursor), syntax_(syntax) {}

  CocoScanner read() {
    scanner_.ignores_case = cursor_.accept("IGNORECASE");
    while (!cursor_.at("PRODUCTIONS") && !cursor_.at("END") && !cursor_.raw().at_end()) {
      cursor_.attempt_declaration([&] { read_section(); });
    }
    // Coco/R looks for ignored text first, and prefers a literal to a pattern that also matches it.
    std::vector<TokenRule>& rules = syntax_.lexical.rules;
    rules.push_back({.pattern = make_characters(as_scanned(ignored_), {}), .action = Action::Skip});
    std::ranges::move(comments_, std::back_inserter(rules));
    std::stable_partition(tokens_.begin(), tokens_.end(),
                          [](const TokenRule& rule) { return rule.pattern.kind == Kind::Literal; });
    std::ranges::move(tokens_, std::back_inserter(rules));
    syntax_.lexical.skips_white_space = false;
    syntax_.lexical.reads_lone_return_as_line_feed = true;
    return std::move(scanner_);
  }

 private:
  void read_section() {
    if (cursor_.accept("CHARACTERS")) {
      read_declarations([&] { read_set_declaration(); });
    } else if (cursor_.accept("TOKENS")) {
      read_declarations([&] { read_token(Action::Emit); });
    } else if (cursor_.accept("PRAGMAS")) {
      read_declarations([&] { read_token(Action::Skip); });
    } else if (cursor_.accept("COMMENTS")) {
      read_comment();
    } else if (cursor_.accept("IGNORE")) {
      ignored_.add(read_set());
    } else {
      cursor_.raw().fail_expecting(
          "`CHARACTERS`, `TOKENS`, `PRAGMAS`, `COMMENTS`, `IGNORE` or `PRODUCTIONS`");
    }
  }

  void read_declarations(const std::function<void()>& read_one) {
    while (!cursor_.at_section()) {
      cursor_.attempt_declaration(read_one);
    }
  }

  /// Under `IGNORECASE` the scanner lowers each character before it looks at a set.
  [[nodiscard]] CharSet as_scanned(const CharSet& set) const {
    if (!scanner_.ignores_case) {
      return set;
    }
    CharSet scanned = set.without(CharSet('A', 'Z'));
    for (char32_t upper = 'A'; upper <= 'Z'; ++upper) {
      if (set.contains(upper - 'A' + 'a')) {
        scanned.add(upper, upper);
      }
    }
    return scanned;
  }

  void read_set_declaration() {
    const Expression name = cursor_.take_symbol();
    if (!sets_.emplace(name.text, CharSet()).second) {
      cursor_.raw().report(name.span, ticked(name.text) + " is declared twice");
    }
    cursor_.expect("=");
    sets_[name.text] = read_set();
    cursor_.expect(".");
  }

  CharSet read_set() {
    CharSet set = read_simple_set();
    while (true) {
      if (cursor_.accept("+")) {
        set.add(read_simple_set());
      } else if (cursor_.accept("-")) {
        set = set.without(read_simple_set());
      } else {
        return set;
      }
    }
  }

  const CharSet& set_named(const Expression& name) {
    const auto found = sets_.find(name.text);
    if (found == sets_.end()) {
      cursor_.raw().fail(name.span, ticked(name.text) + " is not declared under `CHARACTERS`");
    }
    return found->second;
  }

  std::u32string read_characters() {
    if (const std::optional<char32_t> code = cursor_.take_code()) {
      return {*code};
    }
    if (!cursor_.at_string()) {
      cursor_.raw().fail_expecting("a character or a string");
    }
    return to_code_points(scanner_.key_of(cursor_.take_symbol().text));
  }

  CharSet read_simple_set() {
    if (cursor_.accept("ANY")) {
      return {0, kLastCocoCharacter};
    }
    if (cursor_.at_name() && (!cursor_.at("CHR") || sets_.contains("CHR"))) {
      return set_named(cursor_.take_symbol());
    }
    const std::size_t begin = cursor_.offset();
    const std::u32string characters = read_characters();
    if (cursor_.accept("..")) {
      const std::u32string last = read_characters();
      if (characters.size() != 1 || last.size() != 1) {
        cursor_.raw().fail(cursor_.span_from(begin), "a range needs one character at each end");
      }
      return {characters.front(), last.front()};
    }
    CharSet set;
    for (const char32_t character : characters) {
      set.add(character, character);
    }
    return set;
  }

  Expression read_pattern() {
    return cursor_.take_choice([&] { return read_term(); });
  }

  Expression read_term() {
    const std::size_t begin = cursor_.offset();
    std::vector<Expression> factors;
    do {
      factors.push_back(read_factor());
    } while (cursor_.at_name() || cursor_.at_string() || cursor_.at("(") || cursor_.at("[") ||
             cursor_.at("{"));
    return make_sequence(std::move(factors), cursor_.span_from(begin));
  }

  /// A term with a `CONTEXT` needs a rule of its own. Returns the choice of the other terms, if there are
  /// any.
  std::optional<Expression> read_terms(const TokenRule& model) {
    const std::size_t begin = cursor_.offset();
    std::vector<Expression> plain;
    do {
      Expression term = read_term();
      if (cursor_.accept("CONTEXT")) {
        tokens_.push_back(model);
        tokens_.back().pattern = std::move(term);
        tokens_.back().followed_by = read_factor();
      } else {
        plain.push_back(std::move(term));
      }
    } while (cursor_.accept("|"));
    return plain.empty() ? std::nullopt
                         : std::optional(make_choice(std::move(plain), cursor_.span_from(begin)));
  }

  Expression read_factor() {
    if (std::optional<Expression> bracketed = cursor_.take_bracketed([&] { return read_pattern(); })) {
      return std::move(*bracketed);
    }
    Expression symbol = cursor_.take_symbol();
    if (symbol.kind == Kind::Name) {
      return make_characters(as_scanned(set_named(symbol)), symbol.span);
    }
    symbol.ignores_case = scanner_.ignores_case;
    return symbol;
  }

  void read_token(Action action) {
    const Expression symbol = cursor_.take_symbol();
    const bool is_named = symbol.kind == Kind::Name;
    if (is_named && !token_names_.insert(symbol.text).second) {
      cursor_.raw().report(symbol.span, ticked(symbol.text) + " is declared twice");
    }
    TokenRule rule{
        .name = symbol.text, .span = symbol.span, .action = action, .emits = {.text = symbol.text}};
    std::optional<Expression> pattern;
    if (is_named && cursor_.accept("=")) {
      pattern = read_terms(rule);
      cursor_.expect(".");
    } else if (!is_named && action == Action::Skip) {
      pattern = symbol;
    }
    cursor_.skip_action();
    if (action == Action::Emit) {
      declare(symbol, pattern);
    }
    if (pattern) {
      rule.pattern = std::move(*pattern);
      tokens_.push_back(std::move(rule));
    }
  }

  /// A declaration's literal has one case only, so under `IGNORECASE` a token goes by its name alone.
  void declare(const Expression& symbol, const std::optional<Expression>& pattern) {
    TokenDeclaration token{.name = symbol.kind == Kind::Name ? symbol.text : "", .span = symbol.span};
    const Expression& literal = pattern ? *pattern : symbol;
    if (literal.kind == Kind::Literal && !scanner_.ignores_case) {
      token.literal = literal.text;
      token.literal_spelling = literal.spelling;
    }
    if (literal.kind == Kind::Literal && pattern &&
        !scanner_.names_of_literals.emplace(scanner_.key_of(literal.text), symbol.text).second) {
      cursor_.raw().report(literal.span, "another token has this text");
    }
    if (token.literal || !token.name.empty()) {
      syntax_.tokens.push_back(std::move(token));
    }
  }

  /// A nested comment is a mode that each opening pushes and each closing pops.
  void read_comment() {
    const std::size_t begin = cursor_.offset();
    cursor_.expect("FROM");
    const Expression open = read_pattern();
    cursor_.expect("TO");
    const Expression close = read_pattern();
    const bool is_nested = cursor_.accept("NESTED");
    const Span span = cursor_.span_from(begin);
    const Expression any = make_characters(CharSet::any(), span);
    const auto add = [&](Expression pattern, std::vector<std::string> modes,
                         std::vector<ModeChange> changes) {
      comments_.push_back({.span = span,
                           .pattern = std::move(pattern),
                           .action = Action::Skip,
                           .modes = std::move(modes),
                           .mode_changes = std::move(changes)});
    };
    if (is_nested) {
      const std::string mode = "comment" + std::to_string(comments_.size());
      add(close, {mode}, {{.kind = ModeChange::Kind::Pop}});
      add(open, {"", mode}, {{.kind = ModeChange::Kind::Push, .mode = mode}});
      add(any, {mode}, {});
    } else if (close.text == "\n" || close.characters == CharSet('\n')) {
      // The last line of a file may have no line break.
      const Expression rest =
          make_repeat(make_characters(CharSet('\n').complement(), span), 0, kUnbounded, span);
      add(make_sequence({open, rest, make_repeat(close, 0, 1, span)}, span), {}, {});
    } else {
      Expression inside = make_repeat(any, 0, kUnbounded, span);
      inside.is_greedy = false;
      add(make_sequence({open, inside, close}, span), {}, {});
    }
  }

  CocoCursor& cursor_;
  Syntax& syntax_;
  CocoScanner scanner_;
  std::unordered_map<std::string, CharSet> sets_;
  std::unordered_set<std::string> token_names_;
  CharSet ignored_{' '};
  std::vector<TokenRule> comments_;
  std::vector<TokenRule> tokens_;
};

}  // namespace

std::string CocoScanner::key_of(const std::string& text) const {
  return ignores_case ? lower_case(text) : text;
}

CocoScanner read_coco_scanner(CocoCursor& cursor, Syntax& syntax) {
  return CocoScannerReader(cursor, syntax).read();
}

}  // namespace gramprobe
