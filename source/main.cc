#include "atwood/simulation/program.h"

int main(int argc, char** argv) {
  return atwood::run_program(argc, argv);
}
