#include "gramprobe/read/sitter/sitter.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/common/reached.hpp"
#include "gramprobe/read/scanner/keywords.hpp"
#include "gramprobe/read/sitter/tokens.hpp"

namespace gramprobe {
namespace sitter {
namespace {

using Names = std::set<std::string>;

void add_names(const Node& tree, std::vector<std::string>& names) {
  walk(tree, [&](const Node& node) {
    names.insert(names.end(), node.kind == Node::Kind::Symbol ? 1 : 0, node.text);
  });
}

Names reached_from(const File& file, const std::vector<std::string>& roots) {
  NameUses uses;
  for (const Definition& rule : file.rules) {
    add_names(rule.body, uses[rule.name]);
  }
  return names_reached(uses, {roots.begin(), roots.end()});
}

class SyntaxBuilder {
 public:
  SyntaxBuilder(const File& file, ReadContext& context)
      : file_(file),
        context_(context),
        used_(reached_from(file, roots())),
        tokens_(file, used_),
        of_extras_(rules_of_extras()) {}

  Syntax run() && {
    add_externals();
    for (const Definition& rule : file_.rules) {
      if (!tokens_.is_token(rule.name)) {
        add_rule(rule);
      }
    }
    add_lists();
    syntax_.starts = {file_.rules.front().name};
    syntax_.lexical = {
        .rules = tokens_.rules(named_), .skips_white_space = false, .lexing = Lexing::Contextual};
    syntax_.sitter = std::make_shared<const SitterSyntax>(std::move(sitter_));
    return std::move(syntax_);
  }

 private:
  using Kind = Node::Kind;

  [[nodiscard]] std::vector<std::string> starts() const {
    std::vector<std::string> names = context_.starts;
    names.push_back(file_.rules.front().name);
    return names;
  }

  [[nodiscard]] std::vector<std::string> roots() const {
    std::vector<std::string> names = starts();
    std::ranges::for_each(file_.extras, [&](const Node& extra) { add_names(extra, names); });
    if (file_.word) {
      names.push_back(file_.word->text);
    }
    return names;
  }

  /// Those that only extras use, and the unused rules that lead to one of them.
  [[nodiscard]] Names rules_of_extras() const {
    const Names of_starts = reached_from(file_, starts());
    NameUses users;
    Names own;
    for (const Definition& rule : file_.rules) {
      std::vector<std::string> names;
      add_names(rule.body, names);
      std::ranges::for_each(names, [&](const std::string& name) { users[name].push_back(rule.name); });
      if (used_.contains(rule.name) && !of_starts.contains(rule.name) && !tokens_.is_token(rule.name)) {
        own.insert(rule.name);
      }
    }
    return names_reached(users, std::move(own));
  }

  void report(const Span& place, std::string message) {
    context_.diagnostics.push_back(diagnose(Code::Syntax, place, std::move(message)));
  }

  void add_externals() {
    for (const Definition& rule : file_.rules) {
      defined_.insert(rule.name);
    }
    for (const Node& external : file_.externals) {
      if (external.kind == Kind::Symbol && !external.text.empty() && defined_.insert(external.text).second) {
        syntax_.tokens.push_back({.name = external.text, .span = external.span});
        sitter_.externals.push_back(make_name(external.text, external.span));
      }
    }
  }

  void add_rule(const Definition& definition) {
    std::vector<Expression> bodies;
    add_alternatives(convert(definition.body), bodies);
    (of_extras_.contains(definition.name) ? sitter_.extra_rules : syntax_.rules)
        .push_back(make_rule(definition.name, definition.span, std::move(bodies)));
    const bool is_hidden = definition.name.starts_with('_') ||
                           std::ranges::count(file_.supertypes, definition.name, &Node::text) > 0;
    if (is_hidden && definition.body.kind == Kind::Plus) {
      sitter_.loops.push_back(definition.name);
    }
  }

  /// A mark around a choice is around each of its alternatives.
  static void add_alternatives(Expression body, std::vector<Expression>& bodies) {
    if (body.kind == Expression::Kind::Choice) {
      std::ranges::for_each(body.items, [&](Expression& item) { add_alternatives(std::move(item), bodies); });
    } else if (body.mark != 0) {
      const std::size_t first = bodies.size();
      add_alternatives(std::move(body.items.front()), bodies);
      for (Expression& inner : std::span(bodies).subspan(first)) {
        inner = marked(std::move(inner), body.mark);
      }
    } else {
      bodies.push_back(std::move(body));
    }
  }

  static Expression marked(Expression inner, std::uint32_t mark) {
    Expression outer{.span = inner.span, .mark = mark};
    outer.items.push_back(std::move(inner));
    return outer;
  }

  Expression convert(const Node& node) {
    if (node.is_terminal()) {
      return tokens_.reference_to(node);
    }
    if (node.kind == Kind::Symbol) {
      if (node.text.empty()) {
        report(node.span, "a symbol needs a name");
      }
      named_.insert(node.text);
      return make_name(node.text, node.span);
    }
    if (node.kind == Kind::Choice) {
      return convert_choice(node);
    }
    std::vector<Expression> items;
    std::ranges::transform(node.items, std::back_inserter(items),
                           [&](const Node& item) { return convert(item); });
    if (node.kind == Kind::Star || node.kind == Kind::Plus) {
      return make_repeat(std::move(items.front()), node.kind == Kind::Plus ? 1 : 0, kUnbounded, node.span);
    }
    if (node.kind == Kind::Marked || node.kind == Kind::Reserved) {
      check_level(node);
      sitter_.marks.push_back(node.mark);
      return marked(std::move(items.front()), static_cast<std::uint32_t>(sitter_.marks.size() - 1));
    }
    return make_sequence(std::move(items), node.span);
  }

  /// tree-sitter drops an alternative that it has already, and a blank one makes the rest optional.
  Expression convert_choice(const Node& node) {
    std::vector<Expression> items;
    bool has_blank = false;
    for (const Node& item : node.items) {
      has_blank = has_blank || item.kind == Kind::Blank;
      Expression inner =
          item.kind == Kind::Blank ? Expression{.kind = Expression::Kind::Choice} : convert(item);
      if (inner.kind == Expression::Kind::Choice) {
        std::ranges::move(inner.items, std::back_inserter(items));
      } else {
        items.push_back(std::move(inner));
      }
    }
    if (items.empty()) {
      if (!has_blank) {
        report(node.span, "a choice needs at least one member");
      }
      return {.span = node.span};
    }
    Expression choice = make_choice(std::move(items), node.span);
    return has_blank ? make_repeat(std::move(choice), 0, 1, node.span) : choice;
  }

  void check_level(const Node& node) {
    const std::string& name = node.mark.level.name;
    const auto has_name = [&](const std::vector<SitterRank>& ranks) {
      return std::ranges::count(ranks, name, &SitterRank::name) > 0;
    };
    if (!name.empty() && std::ranges::none_of(file_.precedences, has_name)) {
      report(node.span, fmt::format("the level {} is in no list of `precedences`", ticked(name)));
    }
  }

  Expression defined_name(const Node& symbol) {
    if (!defined_.contains(symbol.text)) {
      report(symbol.span, fmt::format("there is no rule {}", ticked(symbol.text)));
    }
    return make_name(symbol.text, symbol.span);
  }

  void add_lists() {
    for (const Node& extra : file_.extras) {
      if (extra.kind == Kind::Symbol && !tokens_.is_token(extra.text)) {
        sitter_.extras.push_back(defined_name(extra));
      }
    }
    for (const std::vector<Node>& conflict : file_.conflicts) {
      std::vector<Expression>& names = sitter_.conflicts.emplace_back();
      std::ranges::for_each(conflict, [&](const Node& symbol) { names.push_back(defined_name(symbol)); });
    }
    std::ranges::transform(file_.inlined, std::back_inserter(sitter_.inlined), &Node::text);
    for (const std::vector<Node>& words : file_.reserved) {
      std::vector<Expression>& tokens = sitter_.reserved.emplace_back();
      std::ranges::for_each(words, [&](const Node& word) { tokens.push_back(convert(word)); });
    }
    if (file_.word) {
      if (!tokens_.is_token(file_.word->text)) {
        throw InputError(Code::Syntax, file_.word->span,
                         "`word` must name a rule that is one token, which stands nowhere else");
      }
      sitter_.word = convert(*file_.word).text;
    }
  }

  const File& file_;
  ReadContext& context_;
  Names used_;
  TokenTable tokens_;
  Names of_extras_;
  Names defined_;
  Names named_;
  Syntax syntax_;
  SitterSyntax sitter_{.name = file_.name, .precedences = file_.precedences};
};

}  // namespace
}  // namespace sitter

Syntax read_sitter(const SourcePtr& source, ReadContext& context) {
  const sitter::File file = sitter::read_json(source);
  return file.rules.empty() ? Syntax() : sitter::SyntaxBuilder(file, context).run();
}

bool looks_like_sitter(const SourcePtr& source) {
  Cursor cursor(source);
  cursor.skip_white_space();
  const auto has = [&](std::string_view word) {
    return has_part(source->text(), fmt::format("\"{}\"", word));
  };
  return cursor.accept("{") && (cursor.skip_white_space(), cursor.looking_at("\"")) && has("rules") &&
         has("type") && std::ranges::any_of(std::array{"SYMBOL", "STRING", "PATTERN", "BLANK"}, has);
}

void leave_out_externals(Syntax& syntax, Diagnostics& diagnostics) {
  std::set<std::string> used;
  const auto note_use = [&](const Expression& node) {
    used.insert(node.kind == Expression::Kind::Name ? node.text : "");
  };
  walk_rules(syntax.rules, note_use);
  walk_rules(syntax.sitter->extra_rules, note_use);
  std::ranges::for_each(syntax.sitter->extras, note_use);
  std::vector<std::string> names;
  Span first;
  for (const Expression& external : syntax.sitter->externals) {
    const auto defines = [&](const TokenRule& rule) {
      return rule.name == external.text || rule.emits == TokenReference{external.text};
    };
    const auto spells = [&](const TokenDeclaration& token) {
      return token.name == external.text && token.literal;
    };
    if (std::ranges::any_of(syntax.lexical.rules, defines) || std::ranges::any_of(syntax.tokens, spells)) {
      continue;
    }
    syntax.lexical.rules.push_back(never_rule({external.text}));
    if (used.contains(external.text)) {
      names.push_back(ticked(external.text));
      first = first ? first : external.span;
    }
  }
  if (first) {
    diagnostics.push_back(diagnose(
        Code::MissingLexer, first,
        fmt::format("an external scanner gives {}; text that needs {} is left out, and taken to be invalid",
                    listed(names), names.size() == 1 ? "it" : "them"),
        "define each in a file for `--lexer`, as `%token NAME /pattern/`"));
    diagnostics.back().subject = "externals";
    syntax.assumptions.push_back({Assumption::About::Text, "the external scanner gives no token", first});
  }
}

}  // namespace gramprobe
