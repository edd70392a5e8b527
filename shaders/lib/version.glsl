#version 450 core
// The first lines of every shader. Its defines follow, then its own file.
