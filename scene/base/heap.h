/* Tunes malloc for a process that keeps allocating and freeing frames of megabytes, on any thread. In a
 * virtual machine, touching a page for the first time can cost more than drawing it, so there is one heap, on
 * huge pages, that is never given back, and an idle core touches a few frames' worth ahead of what is in use.
 */
#pragma once

#include <stddef.h>

/* Call it once, before starting threads. Without it, or where it cannot work, heap_note_block does nothing.
 */
void heap_prepare(void);

/* Tells of a block that malloc has handed out. */
void heap_note_block(const void *block, size_t size);
