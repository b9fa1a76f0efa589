#pragma once

namespace atwood {

/// Ends the program with a message if the processor lacks an instruction set that the build uses. It runs by
/// itself before any initialiser of a program that refers to it.
void require_instruction_sets();

}  // namespace atwood
