/* Takes the place of Assimp's entry in the fuzzers. Assimp is not ours to mend, and is known to crash: that
 * is what the importer's child process is for. */
#include <assimp/cimport.h>

const struct aiScene *
aiImportFileExWithProperties(const char *file, unsigned flags, struct aiFileIO *io,
                             const struct aiPropertyStore *settings) { // NOLINT: Assimp names them otherwise
    (void)file, (void)flags, (void)io, (void)settings;
    return NULL;
}
