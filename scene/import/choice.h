/* Finds the model among the files of a zip, a form or a folder. */
#pragma once

#include "scene/import/reader.h"

/* Reads the one file, at most `depth` folders down, that is the model or holds it. Among several, it takes
 * the one that `hint` names, else the one nearest the top, else the richest format of one model; it warns of
 * those left out, and fails when that leaves a doubt. */
bool choose_model(const Reader *reader, const char *hint, int depth, SourceFile *file);
