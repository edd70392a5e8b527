#include "tests/appearance/booth.h"

#include <string.h>

#include "api/request.h"

static const Scene *scenes[VIEW_MAX_LAYERS];
static size_t scene_count;
static Engine *engine;
static Renderer *renderer;

const Scene *booth_add(Draft *draft) {
    return scenes[scene_count++] = staging_scene(draft);
}

static void close_booth(void) {
    renderer_destroy(renderer);
    engine_destroy(engine);
}

void booth_clear(void) {
    scene_count = 0;
}

void booth_open(EngineDesc desc) {
    Error error;
    if (!renderer)
        ck_assert_int_eq(atexit(close_booth), 0);
    close_booth();
    desc.device = "software";
    ASSERT_OK(engine = engine_create(&desc, &error), error);
    ASSERT_OK(renderer = renderer_create(engine, &error), error);
}

static Renderer *booth_renderer(void) {
    if (!renderer)
        booth_open((EngineDesc){0});
    return renderer;
}

static Request read_request(RequestKind kind, const char *members) {
    Buffer body = {0};
    buffer_printf(&body, "{%s", members);
    const char *const defaults[][2] = {
        {"'width'", "200"},
        {"'height'", "100"},
        {"'quality'", "'low'"},
        {"'camera'", "{'position':[0,0,20],'target':[0,0,0],'viewHeight':10}"}};
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        if (!strstr(members, defaults[i][0]))
            buffer_printf(&body, "%s%s:%s", body.size > 1 ? "," : "", defaults[i][0], defaults[i][1]);
    buffer_append_text(&body, "}");
    for (char *quote = strchr(body.bytes, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    Request request;
    Error error;
    ASSERT_OK(request_parse(&(RequestDesc){.kind = kind, .body = body.bytes, .body_size = body.size},
                            &request, &error),
              error);
    buffer_free(&body);
    for (size_t i = 0; i < request.view.layer_count; i++)
        request.layers[i].scene = scenes[i ? request.layers[i].scene_id[0] - '0' : 0];
    request_bind(&request);
    return request;
}

__attribute__((format(printf, 2, 0))) static Request format_request(RequestKind kind, const char *format,
                                                                    va_list arguments) {
    Buffer members = {0};
    buffer_vprintf(&members, format, arguments);
    Request request = read_request(kind, members.bytes);
    buffer_free(&members);
    return request;
}

Shot booth_draw(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Request request = format_request(REQUEST_RENDER, format, arguments);
    va_end(arguments);
    Arena *arena = staging_arena();
    Picture picture = {0};
    Error error;
    ASSERT_OK(renderer_draw(booth_renderer(), &request.view, NULL, arena, &picture, &error), error);
    void *bytes = arena_copy(arena, picture.file.bytes, picture.file.size);
    Shot shot = {.image = {picture.width, picture.height, NULL},
                 .ids = bytes,
                 .depths = bytes,
                 .file = {.bytes = bytes, .size = picture.file.size},
                 .report = picture.report};
    if (request.view.format == FORMAT_PNG) {
        Image image;
        ASSERT_OK(image_decode_png(bytes, shot.file.size, "the picture", &image, &error), error);
        shot.image.pixels = arena_copy(arena, image.pixels, image_pixel_count(&image) * sizeof(Color));
        image_free(&image);
    }
    buffer_free(&picture.file);
    request_free(&request);
    return shot;
}

Hits booth_pick(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Request request = format_request(REQUEST_PICK, format, arguments);
    va_end(arguments);
    Hits hits;
    Error error;
    ASSERT_OK(
        renderer_pick(booth_renderer(), &request.view, &request.pick, NULL, staging_arena(), &hits, &error),
        error);
    request_free(&request);
    return hits;
}

Error booth_refusal(const char *members) {
    Request request = read_request(REQUEST_RENDER, members);
    Picture picture = {0};
    Error error = {0};
    ck_assert(!renderer_draw(booth_renderer(), &request.view, NULL, &request.arena, &picture, &error));
    request_free(&request);
    return error;
}

static bool is_patient(void *patience, Error *error) {
    return (*(int *)patience)-- > 0 || error_set(error, ERROR_CANCELLED, "abandoned");
}

bool booth_abandon(const char *members, int patience) {
    Request request = read_request(REQUEST_RENDER, members);
    Picture picture = {0};
    Error error = {0};
    renderer_draw(booth_renderer(), &request.view, &(Watch){is_patient, &patience}, &request.arena, &picture,
                  &error);
    buffer_free(&picture.file);
    request_free(&request);
    return error.code == ERROR_CANCELLED;
}

uint32_t booth_part_at(const char *members, double x, double y) {
    const char *comma = *members ? "," : "";
    Hits hits = booth_pick("%s%s'pixel':[%d,%d]", members, comma, booth_column(x), booth_row(y));
    Shot shot = booth_draw("%s%s'output':'ids','format':'raw'", members, comma);
    uint32_t id = shot.ids[booth_row(y) * BOOTH_WIDTH + booth_column(x)];
    ck_assert_msg(id == (hits.count ? hits.hits[0].node + 1 : 0),
                  "ids holds %u where a pick gives \"%s\", for %s", id, hits_text(hits), members);
    return hits.count ? hits.hits[0].node : BOOTH_MISS;
}

const char *hits_text(Hits hits) {
    const char *text = "";
    for (size_t i = 0; i < hits.count; i++)
        text = arena_printf(staging_arena(), "%s%s%u", text, i ? " " : "", hits.hits[i].node);
    return text;
}

int colors_gap(Color a, Color b) {
    return MAX(MAX(abs(a.r - b.r), abs(a.g - b.g)), MAX(abs(a.b - b.b), abs(a.a - b.a)));
}

int shots_gap(Shot a, Shot b) {
    ck_assert(a.image.width == b.image.width && a.image.height == b.image.height);
    int gap = 0;
    for (size_t i = 0; i < image_pixel_count(&a.image); i++)
        gap = MAX(gap, colors_gap(a.image.pixels[i], b.image.pixels[i]));
    return gap;
}

int shot_count(Shot shot, uint32_t node) {
    int count = 0;
    for (size_t i = 0; i < image_pixel_count(&shot.image); i++)
        count += shot.ids[i] == node + 1;
    return count;
}
