/// The half of the parser that reads expressions, and the steps that the other half shares.
#pragma once

#include <cstddef>
#include <exception>
#include <string_view>

#include "gramprobe/read/c_code/tree.hpp"

namespace gramprobe::c_code {

class ExpressionParser {
 public:
  /// What a step throws at words that it cannot read, or that nest past `kMaxNesting`.
  struct Unreadable : std::exception {};

  /// Counts levels of nesting while it lives.
  class Depth {
   public:
    explicit Depth(ExpressionParser& parser) : parser_(parser), outer_(parser.depth_) { deepen(); }
    Depth(const Depth&) = delete;
    Depth& operator=(const Depth&) = delete;
    ~Depth() { parser_.depth_ = outer_; }
    void deepen();

   private:
    ExpressionParser& parser_;
    std::size_t outer_;
  };

  explicit ExpressionParser(const Words& words) : words_(words) {}

  [[nodiscard]] std::size_t position() const { return next_; }
  void seek(std::size_t position) { next_ = position; }
  [[nodiscard]] bool at_end() const { return next_ >= words_.size(); }
  [[nodiscard]] std::string_view peek(std::size_t ahead = 0) const { return word_at(words_, next_ + ahead); }
  std::string take();
  bool accept(std::string_view word);
  void expect(std::string_view word);

  /// Passes over words up to one of `ends`, or to a bracket that closes none of them.
  Node skip_to(std::initializer_list<std::string_view> ends);

  /// Passes over `<...>`, if that holds only what a template's arguments can.
  bool skip_template_arguments();

  Node expression();

  /// Up to a `,`, a `;` or a closing bracket; opaque if it cannot be read.
  Node operand();

 private:
  Node assignment();
  Node binary(int least_level);
  Node unary();
  bool skip_cast();
  Node postfix();
  Node primary();
  Node name();
  Node call(std::string function);

  const Words& words_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
};

/// An initializer list would copy the items.
template <class... Items>
[[nodiscard]] Node make_node(Node::Kind kind, std::string text, Items... items) {
  Node node{.kind = kind, .text = std::move(text)};
  (node.items.push_back(std::move(items)), ...);
  return node;
}

}  // namespace gramprobe::c_code
