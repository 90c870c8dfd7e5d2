#include "gramprobe/read/textbook/textbook.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/textbook/doubts.hpp"
#include "gramprobe/read/textbook/guesses.hpp"
#include "gramprobe/read/textbook/layout.hpp"
#include "gramprobe/read/textbook/ranges.hpp"

namespace gramprobe {
namespace {

using Kind = TextbookPiece::Kind;

/// The pieces of one rule, line by line. Only the first line may be empty.
using Lines = std::vector<Pieces>;

bool has_plain_bar(const Span& line) {
  const std::string_view text = line.text();
  return text.starts_with('|') || std::ranges::adjacent_find(text, [](char before, char each) {
                                    return each == '|' && before != '\\';
                                  }) != text.end();
}

Conventions conventions_of(const TextbookLayout& layout, const Syntax& syntax) {
  Conventions conventions{.has_semicolon_comments = layout.has_semicolon_comments};
  for (const RuleText& rule : layout.rules) {
    const std::string& name = rule.head.name;
    conventions.rules.insert(name);
    conventions.is_latex = conventions.is_latex || rule.head.arrow_span.text().starts_with('\\');
    conventions.has_plain_bars = conventions.has_plain_bars || std::ranges::any_of(rule.lines, has_plain_bar);
    conventions.has_angle_names = conventions.has_angle_names || name.starts_with('<');
    conventions.has_hyphenated_names = conventions.has_hyphenated_names || has_part(name, '-');
  }
  for (const TokenDeclaration& token : syntax.tokens) {
    conventions.tokens.insert(token.name);
  }
  for (const TokenRule& token : syntax.lexical.rules) {
    conventions.tokens.insert(token.name);
  }
  return conventions;
}

/// The value of a `(3)` that ends the line after a space.
std::optional<std::string> trailing_number(const Pieces& line) {
  if (line.size() < 4) {
    return std::nullopt;
  }
  const std::span<const TextbookPiece> last = std::span(line).last(3);
  const bool is_number = last[0].is_bare("(") && !last[0].is_glued && last[1].is_glued &&
                         last[1].text.find_first_not_of("0123456789") == std::string::npos &&
                         last[2].is_bare(")");
  return is_number ? std::optional(last[1].text) : std::nullopt;
}

class TextbookReader {
 public:
  TextbookReader(const SourcePtr& source, Diagnostics& diagnostics)
      : diagnostics_(diagnostics),
        guesses_(diagnostics),
        layout_(read_layout(source, syntax_, diagnostics, guesses_)),
        conventions_(conventions_of(layout_, syntax_)) {}

  Syntax run() && {
    for (const RuleText& rule : layout_.rules) {
      lines_.push_back(split_lines(rule));
    }
    drop_trailing_numbers();
    const bool has_terminators = drop_terminators(";") || drop_terminators(".") || drop_terminators(",");
    settle_leading_bars();
    DraftRules rules;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      const RuleHead& head = layout_.rules[index].head;
      rules.push_back(
          {head, alternatives_of(head, join_lines(head, std::move(lines_[index]), has_terminators))});
      fill_in_ranges(rules.back(), conventions_, guesses_);
    }
    drop_headings(rules, conventions_, guesses_);
    settle_slashes(rules, guesses_);
    const bool is_unspaced = split_unspaced_words(rules, conventions_, guesses_);
    drop_epsilons(rules, conventions_, is_unspaced, guesses_);
    find_end_markers(rules, guesses_);
    warn_of_operators(rules, guesses_);
    note_doubtful_terminals(rules, conventions_, guesses_);
    for (const DraftRule& rule : rules) {
      add_rule(rule);
    }
    check_prose();
    unify_quoted_words();
    return std::move(syntax_);
  }

 private:
  Lines split_lines(const RuleText& rule) {
    Lines lines;
    for (const Span& text : rule.lines) {
      Pieces pieces = split_line(text, conventions_, diagnostics_, guesses_);
      // An arrow with no name before it starts another alternative.
      if (!lines.empty() && !pieces.empty() && pieces.front().is_bare(rule.head.arrow_span.text()) &&
          (rule.head.arrow == Arrow::Long || !lines.front().empty())) {
        pieces.front().kind = Kind::Bar;
      }
      if (lines.empty() || !pieces.empty()) {
        lines.push_back(std::move(pieces));
      }
    }
    return lines;
  }

  void drop_trailing_numbers() {
    const auto is_numbered = [](const Lines& lines) { return trailing_number(lines.back()).has_value(); };
    if (lines_.size() < 2 || !std::ranges::all_of(lines_, is_numbered)) {
      return;
    }
    for (Lines& lines : lines_) {
      for (Pieces& line : lines) {
        line.resize(line.size() - (trailing_number(line) ? 3 : 0));
      }
    }
  }

  /// A sign that ends every rule is no terminal. A list of rules with commas may end with a full stop.
  bool drop_terminators(std::string_view sign) {
    std::vector<Pieces*> ends;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      Pieces& last = lines_[index].back();
      const bool may_differ = sign == "," && index + 1 == lines_.size() && ends.size() > 1;
      if (!last.empty() && (last.back().is_bare(sign) || (may_differ && last.back().is_bare(".")))) {
        ends.push_back(&last);
      } else if (!layout_.rules[index].is_closed && !may_differ) {
        return drop_lone_semicolons(sign);
      }
    }
    constexpr std::size_t kSureCount = 3;
    if (!ends.empty() && ends.size() < kSureCount && ends.front()->size() > 1) {
      guesses_.tell("terminator", ends.front()->back().span,
                    fmt::format("{} was read as the end of the rule", ticked(sign)),
                    "if it is a terminal, put it in quotes");
    }
    for (Pieces* last : ends) {
      last->pop_back();
    }
    return !ends.empty();
  }

  /// Where only some rules end with `;`, it is a terminal, unless it has a line to itself as in Yacc.
  bool drop_lone_semicolons(std::string_view sign) {
    const TextbookPiece* first = nullptr;
    std::size_t count = 0;
    for (Lines& lines : lines_) {
      if (lines.back().empty() || !lines.back().back().is_bare(sign)) {
        continue;
      }
      if (sign == ";" && lines.size() > 1 && lines.back().size() == 1 && !lines.front().empty()) {
        lines.pop_back();
      } else {
        first = count++ == 0 ? &lines.back().back() : first;
      }
    }
    if (count > 1 && 3 * count >= 2 * lines_.size()) {
      guesses_.tell("terminator", first->span,
                    fmt::format("{} was read as a terminal, since not every rule ends with it", ticked(sign)),
                    "if it ends the rules, end all of them with it", Severity::Warning);
    }
    return false;
  }

  /// Some put a bar before every alternative. Others leave an empty alternative before the first bar.
  void settle_leading_bars() {
    const auto leads = [](const Lines& lines) {
      return lines.size() > 1 && lines[0].empty() && !lines[1].empty() && lines[1][0].kind == Kind::Bar;
    };
    const auto count = static_cast<std::size_t>(std::ranges::count_if(lines_, leads));
    const bool is_layout = count > 1 && 3 * count > 2 * lines_.size();
    for (std::size_t index = 0; index < lines_.size(); ++index) {
      Lines& lines = lines_[index];
      const bool has_comment =
          layout_.rules[index].lines[0].text().find_first_of("/#") != std::string_view::npos;
      if (!leads(lines) || has_comment) {
        continue;
      }
      if (is_layout) {
        guesses_.tell("leading bar", lines[1][0].span,
                      "this `|` was read as layout, with no empty alternative before it",
                      "for an empty alternative, write `ε`");
        lines.erase(lines.begin());
        lines[0].erase(lines[0].begin());
      } else {
        guesses_.tell("leading bar", lines[1][0].span, "an empty alternative was read before this `|`",
                      "if none is meant, drop the bar; if one is, write `ε` to say so", Severity::Warning);
      }
    }
  }

  /// Under a head that stands alone, each line is an alternative, unless bars at the lines' edges say
  /// otherwise.
  Pieces join_lines(const RuleHead& head, Lines lines, bool has_terminators) {
    const auto has_bar_at_edge = [](const Pieces& line) {
      return !line.empty() && (line.front().kind == Kind::Bar || line.back().kind == Kind::Bar);
    };
    const Pieces& first = lines.front();
    if (const std::size_t marker = first.empty() ? 1 : 0;
        lines.size() > marker + 1 && says_one_of(lines[marker])) {
      return one_of(std::span(lines).subspan(marker + 1));
    }
    const bool is_one_a_line = first.empty() && std::ranges::none_of(lines, has_bar_at_edge);
    std::erase_if(lines, [](const Pieces& line) { return line.empty(); });
    Pieces all;
    for (Pieces& line : lines) {
      const bool follows_symbol =
          !all.empty() && all.back().kind != Kind::Bar && line.front().kind != Kind::Bar;
      if (is_one_a_line && head.arrow != Arrow::Colon) {
        guesses_.tell("one a line", line.front().span,
                      "each line under the rule's name was read as one alternative",
                      "to continue an alternative on another line, start it on the line of the name");
      } else if (follows_symbol && !is_one_a_line && !has_terminators) {
        guesses_.tell("continued line", line.front().span,
                      "this line was read as more of the alternative above it",
                      "if it is another alternative, start it with `|`");
      }
      if (follows_symbol && is_one_a_line) {
        all.push_back({.kind = Kind::Bar, .span = line.front().span});
      }
      line.front().is_glued = false;
      std::ranges::move(line, std::back_inserter(all));
    }
    return all;
  }

  /// The C standard writes `one of`, and Java's `(one of)`.
  static bool says_one_of(const Pieces& line) {
    std::string text;
    for (const TextbookPiece& piece : line) {
      text += piece.kind != Kind::Quoted ? piece.text : "\"";
    }
    return line.size() > 1 && (text == "oneof" || text == "(oneof)");
  }

  /// Each symbol under `one of` is an alternative, even `|` and `|=`.
  static Pieces one_of(std::span<const Pieces> lines) {
    Pieces all;
    for (const Pieces& line : lines) {
      for (const TextbookPiece& piece : line) {
        if (piece.is_glued && &piece != line.data()) {
          all.back().text += piece.text;
          all.back().span = all.back().span.through(piece.span);
          continue;
        }
        if (!all.empty()) {
          all.push_back({.kind = Kind::Bar, .span = piece.span});
        }
        all.push_back(piece);
        all.back().kind = piece.kind == Kind::Bar ? Kind::Punctuation : piece.kind;
      }
    }
    return all;
  }

  static std::vector<DraftAlternative> alternatives_of(const RuleHead& head, Pieces pieces) {
    std::vector<DraftAlternative> alternatives{{.span = head.arrow_span}};
    for (TextbookPiece& piece : pieces) {
      DraftAlternative& current = alternatives.back();
      if (piece.kind == Kind::Bar) {
        alternatives.push_back({.span = piece.span});
      } else {
        current.span = current.pieces.empty() ? piece.span : current.span.through(piece.span);
        current.pieces.push_back(std::move(piece));
      }
    }
    return alternatives;
  }

  void add_rule(const DraftRule& rule) {
    std::vector<Expression> bodies;
    for (const DraftAlternative& alternative : rule.alternatives) {
      Expression body{.span = alternative.span};
      for (const TextbookPiece& piece : alternative.pieces) {
        const bool is_marker = alternative.ends_input && &piece == &alternative.pieces.back();
        body.items.push_back(is_marker ? make_end_of_input(piece.span) : expression_for(piece, rule));
      }
      bodies.push_back(std::move(body));
    }
    if (conventions_.tokens.contains(rule.head.name)) {
      diagnostics_.push_back(diagnose(
          Code::Syntax, rule.head.name_span,
          fmt::format("{} is declared as a token, so it cannot have a rule", ticked(rule.head.name))));
      conventions_.tokens.erase(rule.head.name);
    }
    syntax_.rules.push_back(
        make_rule(rule.head.name, rule.head.name_span, std::move(bodies), {rule.head.arrow_span}));
  }

  Expression expression_for(const TextbookPiece& piece, const DraftRule& rule) {
    if (piece.kind == Kind::Word) {
      used_words_.insert(piece.text);
      return make_name(piece.text, piece.span);
    }
    if (piece.kind == Kind::Punctuation && rule.head.arrow == Arrow::Long &&
        piece.text == rule.head.arrow_span.text()) {
      guesses_.tell(
          "second arrow", piece.span, "this second arrow was read as a terminal",
          "if another rule starts before it, give that a line of its own; if not, put the arrow in quotes",
          Severity::Warning);
    }
    Expression literal = make_literal(piece.text, piece.span);
    if (piece.kind == Kind::Quoted && straight_quote(static_cast<char32_t>(literal.spelling.front())) == 0) {
      literal.spelling.clear();  // It was filled in for `...`.
    } else if (piece.text == "\n") {
      literal.spelling = R"("\n")";
    }
    if (piece.kind == Kind::Quoted) {
      quoted_.emplace(piece.text, piece.span);
    }
    return literal;
  }

  /// A skipped line that starts with a name which the rules use and do not define is that name's rule,
  /// broken.
  void check_prose() {
    for (const Span& line : layout_.prose) {
      Cursor cursor(line, diagnostics_);
      std::string name(take_word(cursor));
      name += take_primes(cursor);
      cursor.skip_blanks();
      const bool is_like_rule = !name.empty() && (name.front() < 'a' || take_arrow(cursor).has_value());
      if (is_like_rule && used_words_.contains(name) && !conventions_.rules.contains(name)) {
        cursor.report(line,
                      fmt::format("this looks like the rule for {}, but it has no {}", ticked(name),
                                  ticked(layout_.rules.front().head.arrow_span.text())),
                      "if it is a comment, start it with `#`");
      }
    }
  }

  /// `a` and `'a'` are one terminal. But `string` and `"string"` are a kind of token and a keyword.
  void unify_quoted_words() {
    for (const auto& [text, span] : quoted_) {
      if (!used_words_.contains(text) || conventions_.knows(text)) {
        continue;
      }
      if (text.size() == 1) {
        syntax_.tokens.push_back({.name = text, .literal = text, .span = span});
      } else {
        guesses_.tell(
            "quoted " + text, span,
            fmt::format("{} and bare {} were read as two terminals", ticked(span.text()), ticked(text)),
            "if they are one, spell them alike");
      }
    }
  }

  Diagnostics& diagnostics_;
  Guesses guesses_;
  Syntax syntax_;
  TextbookLayout layout_;
  Conventions conventions_;
  std::vector<Lines> lines_;
  std::set<std::string> used_words_;
  std::map<std::string, Span> quoted_;
};

}  // namespace

Syntax read_textbook(const SourcePtr& source, ReadContext& context) {
  return TextbookReader(source, context.diagnostics).run();
}

}  // namespace gramprobe
