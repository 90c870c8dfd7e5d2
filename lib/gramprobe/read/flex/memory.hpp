/// The variables of one run through an action, as far as their values are known.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gramprobe/read/flex/interpreter.hpp"

namespace gramprobe::flex {

/// `a`, `a->b` and `a.b` are variables. Empty for anything else.
[[nodiscard]] std::string variable_of(const c_code::Node& node);

class Memory {
 public:
  /// Undoes the declarations made while it lives.
  class Scope {
   public:
    explicit Scope(Memory& memory) : memory_(memory), declared_(memory.hidden_.size()) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Memory& memory_;
    std::size_t declared_;
  };

  /// Keeps both references. No other code touches the variables that are `given`.
  Memory(RunState& state, const Variables& given) : state_(state), given_(given) { state.globals = given; }

  /// Null if it is neither local nor known.
  [[nodiscard]] const Value* find(const std::string& name) const;

  void declare(const std::string& name);
  void store(const std::string& name, const Value& value);

  /// For a call of code that is not followed.
  void forget_globals();

  /// For a call that is: the same object may have another name on the other side.
  void forget_members();

 private:
  struct Hidden {
    std::size_t frame;
    std::string name;
    std::optional<Value> value;
  };

  RunState& state_;
  const Variables& given_;
  std::vector<Hidden> hidden_;  ///< What each declaration in force took the place of.
};

}  // namespace gramprobe::flex
