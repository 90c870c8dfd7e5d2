#include "command.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(gramprobe::cli::dispatch(gramprobe::cli::all_commands, argc, argv));
}
