/* The subcommands. argv[0] is the subcommand's name. Each has a row in the table in server/main.c. */
#pragma once

#include "server/cli/options.h"

ExitStatus command_render(int argc, char **argv);
ExitStatus command_pick(int argc, char **argv);
ExitStatus command_info(int argc, char **argv);
ExitStatus command_demo(int argc, char **argv);
ExitStatus command_check(int argc, char **argv);
ExitStatus command_diff(int argc, char **argv);
ExitStatus command_serve(int argc, char **argv);
ExitStatus command_sign(int argc, char **argv);
ExitStatus command_doctor(int argc, char **argv);
