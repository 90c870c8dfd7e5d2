#include "gramprobe/read/c_code/tree.hpp"

#include <utility>

#include "gramprobe/read/c_code/expression_parser.hpp"

namespace gramprobe::c_code {
namespace {

class StatementParser {
 public:
  explicit StatementParser(const Words& words) : in_(words) {}

  Node run() {
    Node block{.kind = Kind::Block};
    for (add_statements(block, {}); !in_.at_end(); add_statements(block, {})) {
      in_.take();  // A brace that closes nothing.
    }
    return block;
  }

 private:
  using Kind = Node::Kind;

  static Node constant(std::int64_t number) { return {.kind = Kind::Number, .number = number}; }

  void add_statements(Node& block, std::initializer_list<std::string_view> ends) {
    while (!in_.at_end() && in_.peek() != "}" && !is_among(in_.peek(), ends)) {
      block.items.push_back(statement());
    }
  }

  Node statement() {
    const std::size_t begin = in_.position();
    try {
      const ExpressionParser::Depth depth(in_);
      return readable_statement();
    } catch (const ExpressionParser::Unreadable&) {
      in_.seek(begin);
      Node skipped = in_.skip_to({";"});
      in_.seek(in_.position() + (in_.position() == begin || in_.peek() == ";" ? 1 : 0));
      return skipped;
    }
  }

  Node readable_statement() {
    if (in_.accept("{")) {
      Node block{.kind = Kind::Block};
      add_statements(block, {});
      in_.accept("}");
      return block;
    }
    if (in_.accept("if")) {
      return choice();
    }
    if (in_.accept("#if")) {
      return compiled_choice();
    }
    if (is_among(in_.peek(), {"while", "do", "for"})) {
      return loop();
    }
    if (in_.accept("switch")) {
      Node node = make_node(Kind::Switch, "", condition());
      in_.expect("{");
      add_statements(node, {});
      in_.accept("}");
      return node;
    }
    if (in_.accept("catch")) {
      Node unknown = condition();
      return make_node(Kind::If, "", std::move(unknown), statement());
    }
    if (in_.accept("case")) {
      Node node = make_node(Kind::Case, "", in_.expression());
      in_.expect(":");
      return node;
    }
    if (is_name(in_.peek()) && in_.peek(1) == ":") {
      const bool is_default = in_.take() == "default";
      in_.take();
      return {.kind = is_default ? Kind::Case : Kind::Block};
    }
    if (in_.accept(";") || in_.accept("try") || in_.accept("#else") || in_.accept("#endif")) {
      return {.kind = Kind::Block};
    }
    return simple_statement();
  }

  Node simple_statement() {
    Node node;
    if (in_.accept("return")) {
      node = make_node(Kind::Return, "", in_.operand());
    } else if (in_.accept("yyterminate")) {
      in_.skip_to({";"});
      node = make_node(Kind::Return, "", constant(0));
    } else if (in_.accept("break") || in_.accept("YY_BREAK")) {
      node.kind = Kind::Break;
    } else if (in_.accept("continue")) {
      node.kind = Kind::Continue;
    } else if (in_.accept("goto")) {
      node = make_node(Kind::Goto, in_.take());
    } else {
      node = declaration_or_expression();
    }
    // The call of a macro may hold its own semicolon.
    if (!in_.accept(";") && !in_.at_end() && in_.peek() != "}" && node.kind != Kind::Call) {
      throw ExpressionParser::Unreadable();
    }
    return node;
  }

  /// Passes over a type, if a variable's name follows it.
  bool skip_type() {
    const std::size_t begin = in_.position();
    if (!is_name(in_.peek()) || is_among(in_.peek(), {"BEGIN", "throw", "delete", "else"})) {
      return false;
    }
    for (bool is_new_name = false; is_name(in_.peek()); is_new_name = !in_.accept("::")) {
      if (is_new_name && is_among(in_.peek(1), {"=", ";", ",", "[", "(", "{"})) {
        return true;
      }
      in_.take();
      in_.skip_template_arguments();
      while (in_.accept("*") || in_.accept("&")) {
      }
    }
    in_.seek(begin);
    return false;
  }

  Node declaration_or_expression() {
    const bool is_static = in_.peek() == "static";
    if (!skip_type()) {
      return in_.expression();
    }
    Node block{.kind = Kind::Declare};
    do {
      while (in_.accept("*")) {
      }
      Node variable = make_node(Kind::Name, in_.take());
      Node value = in_.accept("=") ? in_.operand() : in_.skip_to({",", ";"});
      if (!is_static) {
        block.items.push_back(make_node(Kind::Assign, "=", std::move(variable), std::move(value)));
      }
    } while (in_.accept(","));
    return block;
  }

  Node condition() {
    in_.expect("(");
    Node node = make_node(Kind::Binary, ",", in_.operand());
    while (in_.accept(",") || in_.accept(";")) {
      node.items.push_back(in_.operand());
    }
    in_.expect(")");
    return node;
  }

  Node choice() {
    Node node{.kind = Kind::If};
    do {
      node.items.push_back(condition());
      node.items.push_back(statement());
      if (!in_.accept("else")) {
        return node;
      }
    } while (in_.accept("if"));
    node.items.push_back(statement());
    return node;
  }

  Node compiled_choice() {
    Node node{.kind = Kind::If};
    do {
      node.items.emplace_back();
      add_statements(node.items.emplace_back(Node{.kind = Kind::Block}), {"#else", "#endif"});
    } while (in_.accept("#else"));
    if (node.items.size() > 2) {
      node.items[node.items.size() - 2] = constant(1);
    }
    in_.accept("#endif");
    return node;
  }

  Node loop() {
    if (in_.accept("while")) {
      Node test = condition();
      return make_node(Kind::Loop, "", std::move(test), statement(), Node());
    }
    if (in_.accept("do")) {
      Node body = statement();
      in_.expect("while");
      Node node = make_node(Kind::Loop, "", condition(), std::move(body), Node());
      node.number = 1;
      in_.accept(";");
      return node;
    }
    in_.take();
    const std::size_t opening = in_.position();
    in_.expect("(");
    in_.skip_to({";"});
    const bool is_over_range = in_.peek() != ";";
    in_.seek(opening + (is_over_range ? 0 : 1));
    if (is_over_range) {
      Node unknown = condition();
      return make_node(Kind::Loop, "", std::move(unknown), statement(), Node());
    }
    Node first = statement();
    Node test = in_.peek() == ";" ? constant(1) : in_.operand();
    in_.expect(";");
    Node step = in_.peek() == ")" ? Node() : in_.expression();
    in_.expect(")");
    return make_node(Kind::Block, "", std::move(first),
                     make_node(Kind::Loop, "", std::move(test), statement(), std::move(step)));
  }

  ExpressionParser in_;
};

}  // namespace

Node parse_statements(const Words& words) {
  return StatementParser(words).run();
}

}  // namespace gramprobe::c_code
