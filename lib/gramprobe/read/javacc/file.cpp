#include "gramprobe/read/javacc/file.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe::javacc {
namespace {

Expression lone_choice(const Span& span, bool is_guarded = false) {
  return {
      .kind = Expression::Kind::Choice, .span = span, .items = {{.span = span, .is_guarded = is_guarded}}};
}

class FileParser {
 public:
  FileParser(Words& words, ScannerOptions& options, TokenTable& tokens)
      : words_(words), options_(options), tokens_(tokens) {}

  WrittenFile read() && {
    if (words_.accept("options")) {
      for (words_.expect("{"); !words_.accept("}"); words_.expect(";")) {
        read_option();
      }
    }
    read_parser_class();
    while (!words_.at_end()) {
      const std::size_t begin = words_.offset();
      words_.raw().attempt([&] { read_production(); }, [&] { skip_production(begin); });
    }
    return std::move(file_);
  }

 private:
  /// Whether the alternatives that are being read are tested even if there is only one.
  enum class Place : bool { Plain, Repeated };

  struct Branch {
    Expression body{};
    std::optional<std::size_t> lookahead{};
  };

  void read_option() {
    const std::string name = lower_case(words_.take_name("an option or `}`").text());
    words_.expect("=");
    const bool is_on = words_.at("true");
    const std::optional<std::uint32_t> number = words_.take_number();
    if (words_.at("(")) {
      words_.take_bracketed("(", ")");
    } else if (!number) {
      words_.skip_token();
    }
    if (name == "lookahead" && number.value_or(0) > 0) {
      file_.descent.usual_tokens = *number;
    }
    for (const auto& [known, flag] : {std::pair("ignore_case", &options_.ignores_case),
                                      {"unicode_input", &options_.is_wide},
                                      {"java_unicode_escape", &options_.reads_escapes},
                                      {"user_token_manager", &options_.is_users},
                                      {"common_token_action", &options_.has_common_action},
                                      {"force_la_check", &file_.descent.checks_all},
                                      {"sanity_check", &file_.descent.checks_sanity}}) {
      *flag = name == known ? is_on : *flag;
    }
  }

  /// Rules that were pasted without it are read too.
  void read_parser_class() {
    const Span opening = words_.raw().here();
    if (!words_.accept("PARSER_BEGIN")) {
      return;
    }
    const std::size_t begin = words_.take_bracketed("(", ")").end();
    while (!words_.at("PARSER_END")) {
      if (words_.at_end()) {
        words_.raw().fail(opening, "this `PARSER_BEGIN` has no `PARSER_END`");
      }
      words_.skip_token();
    }
    file_.parser_class = words_.span_from(begin);
    words_.expect("PARSER_END");
    words_.take_bracketed("(", ")");
  }

  /// After a mistake: moves past the last block of the production at `begin`.
  void skip_production(std::size_t begin) {
    const std::size_t mistake = words_.offset();
    words_.raw().seek(begin);
    for (std::size_t depth = 0; !words_.at_end();) {
      depth += words_.at("{") ? 1U : 0U;
      const bool closes = words_.at("}") && (depth == 0 || --depth == 0);
      words_.skip_token();
      if (closes && words_.offset() >= mistake && !words_.at("{")) {
        return;
      }
    }
  }

  void read_production() {
    if (tokens_.at_list()) {
      tokens_.read_list();
    } else if (words_.accept("TOKEN_MGR_DECLS")) {
      words_.expect(":");
      file_.scanner_members = words_.at("{") ? words_.take_block() : Span();
    } else if (words_.accept("JAVACODE") || words_.accept("CPPCODE")) {
      const Span name = read_head();
      const Span block = words_.take_block();
      file_.descent.code.push_back({.alternative = block, .is_rule = true});
      add_rule(name, {Expression{.span = block}}, {.code = {block}, .body_limit = block.end()});
    } else {
      read_rule();
    }
  }

  /// The type, the name, the parameters, what it throws, and JJTree's node.
  Span read_head() {
    Span name = words_.take_name("a production");
    do {
      if (words_.at_name()) {
        name = words_.take_name({});
      } else if (is_one_of(words_.raw().peek(), U".<>,[]?*&") || words_.at("::")) {
        words_.accept(":");
        words_.skip_token();
      } else {
        words_.raw().fail_expecting("the name and parameters of a production",
                                    "one looks like `void sum() : {} { term() (\"+\" term())* }`");
      }
    } while (!words_.at("("));
    words_.take_bracketed("(", ")");
    for (bool has_more = words_.accept("throws"); has_more;
         has_more = words_.accept(",") || words_.accept(".")) {
      words_.take_name("the name of an exception");
    }
    skip_node();
    return name;
  }

  void skip_node() {
    const std::size_t begin = words_.offset();
    if (!words_.accept("#")) {
      return;
    }
    do {
      words_.take_name("the name of a node");
    } while (words_.accept("."));
    if (words_.at("(")) {
      words_.take_bracketed("(", ")");
    }
    layout_.code.push_back(words_.span_from(begin));
  }

  void add_rule(const Span& name, std::vector<Expression> bodies, RuleLayout layout) {
    if (!defined_.insert(name.text()).second) {
      words_.raw().report(name, ticked(name.text()) + " is defined twice");
    }
    file_.rules.push_back(make_rule(std::string(name.text()), name, std::move(bodies), std::move(layout)));
  }

  void read_rule() {
    const Span name = read_head();
    const std::size_t colon = words_.offset();
    words_.expect(":");
    const Span declarations = words_.take_block();
    words_.expect("{");
    layout_ = {.arrow = words_.span_from(colon)};
    std::vector<Expression> bodies = read_alternatives(Place::Plain);
    layout_.body_limit = words_.offset();
    words_.expect("}");
    for (Expression& body : bodies) {
      body.items.insert(body.items.begin(), lone_choice(declarations));
    }
    add_rule(name, std::move(bodies), std::move(layout_));
  }

  /// Each is a Sequence.
  std::vector<Expression> read_alternatives(Place place) {
    const Cursor::Nesting nesting(words_.raw());
    std::vector<Branch> branches;
    do {
      branches.push_back(read_branch());
    } while (words_.accept("|"));
    std::vector<Expression> bodies;
    for (auto& [body, lookahead] : branches) {
      if (lookahead && branches.size() == 1 && place == Place::Plain) {
        body.items.insert(body.items.begin(), misplace(*lookahead));
      } else if (lookahead) {
        file_.descent.lookaheads[*lookahead].alternative = body.span;
        body.is_guarded = static_cast<bool>(file_.conditions[*lookahead]);
      }
      bodies.push_back(std::move(body));
    }
    return bodies;
  }

  Expression read_choice(Place place) {
    const std::size_t begin = words_.offset();
    std::vector<Expression> bodies = read_alternatives(place);
    return make_choice(std::move(bodies), words_.span_from(begin));
  }

  Branch read_branch() {
    const std::size_t begin = words_.offset();
    Branch branch{.lookahead = words_.at("LOOKAHEAD") ? std::optional(read_lookahead()) : std::nullopt};
    Span symbols = branch.lookahead ? words_.span_from(begin) : Span();
    do {
      const std::size_t start = words_.offset();
      const Expression& unit = branch.body.items.emplace_back(read_unit());
      if (!is_lone_choice(unit)) {
        symbols = words_.span_from(symbols ? symbols.begin() : start);
      }
      skip_node();
    } while (!is_one_of(words_.raw().peek(), U"|)]},"));
    branch.body.span = symbols ? symbols : words_.span_from(begin);
    return branch;
  }

  /// JavaCC warns that it ignores all but the condition, and yet its parser tests for the end of the input.
  Expression misplace(std::size_t index) {
    Lookahead& lookahead = file_.descent.lookaheads[index];
    lookahead.is_misplaced = true;
    lookahead.alternative = lookahead.span;
    lookahead.expansion = make_end_of_input(lookahead.span);
    return lone_choice(lookahead.span, static_cast<bool>(file_.conditions[index]));
  }

  std::size_t read_lookahead() {
    const std::size_t begin = words_.offset();
    words_.expect("LOOKAHEAD");
    words_.expect("(");
    const std::optional<std::uint32_t> count = words_.take_number();
    Lookahead lookahead;
    bool has_more = !count || words_.accept(",");
    if (has_more && !words_.at("{") && !words_.at(")")) {
      lookahead.expansion = read_choice(Place::Plain);
      has_more = words_.accept(",");
    }
    const Span condition = has_more && words_.at("{") ? words_.take_block() : Span();
    words_.expect(")");
    lookahead.tokens = count.value_or(condition && !lookahead.expansion ? 0 : kUnbounded);
    lookahead.span = words_.span_from(begin);
    layout_.code.push_back(lookahead.span);
    file_.descent.lookaheads.push_back(std::move(lookahead));
    file_.conditions.push_back(condition);
    return file_.conditions.size() - 1;
  }

  Expression read_unit() {
    const std::size_t begin = words_.offset();
    if (words_.at("LOOKAHEAD")) {
      return misplace(read_lookahead());
    }
    if (words_.at("{")) {
      return read_action();
    }
    if (words_.at("[") || words_.at("(")) {
      return read_group();
    }
    if (words_.accept("try")) {
      return read_try(begin);
    }
    if (words_.skip_assignment()) {
      layout_.code.push_back(words_.span_from(begin));
    }
    if (words_.at_name()) {
      return read_call();
    }
    if (!words_.at("\"") && !words_.at("<")) {
      words_.raw().fail_expecting("a token, a call, `(`, `[` or `{`",
                                  is_one_of(words_.raw().peek(), U"*+?")
                                      ? "`*`, `+` and `?` can only follow `( )`"
                                      : "an empty alternative is written `{}`");
    }
    Expression token = tokens_.read_use();
    if (words_.accept(".")) {
      words_.take_name("a field of the token");
    }
    return token;
  }

  Expression read_action() { return lone_choice(layout_.code.emplace_back(words_.take_block())); }

  Expression read_call() {
    const Span name = words_.take_name({});
    if (words_.at("<")) {
      words_.take_bracketed("<", ">");
    }
    if (const Span arguments = words_.take_bracketed("(", ")"); arguments.text() != "()") {
      layout_.code.push_back(arguments);
    }
    return make_name(std::string(name.text()), words_.span_from(name.begin()));
  }

  /// Whether a `LOOKAHEAD` that stands first is at a choice depends on the sign after the group.
  Expression read_group() {
    const std::size_t begin = words_.offset();
    const bool is_bracket = words_.accept("[") || !words_.accept("(");
    const std::size_t first = words_.offset();
    Expression inner = read_choice(Place::Repeated);
    words_.expect(is_bracket ? "]" : ")");
    const std::uint32_t least = !is_bracket && words_.at("+") ? 1 : 0;
    const std::uint32_t most = is_bracket || words_.at("?") ? 1 : kUnbounded;
    if (is_bracket || words_.accept("*") || words_.accept("+") || words_.accept("?")) {
      if (inner.kind == Expression::Kind::Choice) {  // Lowering would merge it with the repetition.
        inner = {.span = inner.span, .items = {std::move(inner)}};
      }
      return make_repeat(std::move(inner), least, most, words_.span_from(begin));
    }
    if (inner.kind == Expression::Kind::Choice) {
      inner.span = words_.span_from(begin);
    } else if (const std::optional<std::size_t> lookahead = lookahead_at(first)) {
      inner.items.insert(inner.items.begin(), misplace(*lookahead));
      inner.is_guarded = false;
    }
    return inner;
  }

  /// Those of the group that was just read are the last.
  [[nodiscard]] std::optional<std::size_t> lookahead_at(std::size_t offset) const {
    const std::vector<Lookahead>& all = file_.descent.lookaheads;
    for (std::size_t index = all.size(); index-- > 0 && all[index].span.begin() >= offset;) {
      if (all[index].span.begin() == offset) {
        return index;
      }
    }
    return std::nullopt;
  }

  Expression read_try(std::size_t begin) {
    words_.expect("{");
    layout_.code.push_back(words_.span_from(begin));
    Expression whole{.items = {read_choice(Place::Plain)}};
    const std::size_t close = words_.offset();
    words_.expect("}");
    while (words_.accept("catch")) {
      words_.take_bracketed("(", ")");
      file_.handlers.push_back(words_.take_block());
    }
    if (words_.accept("finally")) {
      whole.items.push_back(lone_choice(words_.take_block()));
    }
    layout_.code.push_back(words_.span_from(close));
    whole.span = words_.span_from(begin);
    return whole;
  }

  Words& words_;
  ScannerOptions& options_;
  TokenTable& tokens_;
  WrittenFile file_;
  RuleLayout layout_;  ///< Of the rule that is being read.
  std::set<std::string_view> defined_;
};

}  // namespace

WrittenFile parse_file(Words& words, ScannerOptions& options, TokenTable& tokens) {
  return FileParser(words, options, tokens).read();
}

}  // namespace gramprobe::javacc
