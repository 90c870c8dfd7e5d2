// Lua 5.4's compiler. Nothing is run.

#include <iostream>

#include <lua5.4/lua.hpp>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  lua_State* const state = luaL_newstate();
  const bool is_accepted = luaL_loadbufferx(state, text.data(), text.size(), "=input", "t") == LUA_OK;
  if (!is_accepted) {
    std::cerr << lua_tostring(state, -1) << '\n';
  }
  lua_close(state);
  return is_accepted;
}
