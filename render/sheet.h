/* How a picture is divided: into shots, one for each camera, and each shot into tiles that fit a frame. */
#pragma once

#include "render/job.h"

typedef struct Shot {
    Stage stage;
    Lens lens; /* for the whole shot */
} Shot;

/* Every shot has the same size and the same tiles. */
typedef struct Sheet {
    const Shot *shots; /* row by row */
    int count, columns, rows;
    int width, height;                   /* of a shot, in pixels */
    int samples;                         /* along each side of a pixel */
    int tile_width, tile_height, margin; /* in pixels; a tile's frame has the margin round it */
} Sheet;

/* Resolves the view's cameras, and starts the job's tallies and report. A shot has `scale` pixels to a
 * request pixel. */
bool sheet_resolve(Job *job, double scale, int samples, Sheet *sheet);
/* Chooses tiles whose frames have at least `margin` samples round them. sheet_resolve does so with none. */
void sheet_tile(Sheet *sheet, const Engine *engine, int margin);

/* A sheet of one shot of that stage, with a sample to a request pixel. */
Sheet sheet_of_stage(const Engine *engine, const Stage *stage, Shot *shot);

/* The tile that holds a pixel of a shot. */
Rect sheet_tile_at(const Sheet *sheet, int x, int y);
/* The samples that a tile's frame covers. All frames have one size, and lie within the shot. */
Rect sheet_window(const Sheet *sheet, Rect tile);
