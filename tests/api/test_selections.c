/* Selectors that are combined in a request select what set algebra says. */
#include "render/stage/selection.h"
#include "scene/base/buffer.h"
#include "scene/base/random.h"
#include "tests/api/requests.h"
#include "tests/support/shapes.h"

enum {
    PARTS = 30
};

typedef uint32_t Mask; /* bit i is tree index i */
static const Mask everything = (1U << (PARTS + 1)) - 1;

static const Scene *flat_scene(void) {
    Arena arena = {0};
    Draft *draft = draft_create(NULL);
    for (int i = 1; i <= PARTS; i++)
        shape_add_box(draft,
                      &(ShapeDesc){.name = arena_printf(&arena, "n%d", i % 4),
                                   .properties = arena_printf(&arena, "{\"a\": %d, \"b\": %d}", i % 3, i % 5),
                                   .center = vec3(2 * i, 0, 0)});
    arena_free(&arena);
    return shapes_build(draft);
}

static Mask with_remainder(uint32_t divisor, uint32_t remainder) {
    Mask mask = 0;
    for (uint32_t i = 1; i <= PARTS; i++)
        mask |= (Mask)(i % divisor == remainder) << i;
    return mask;
}

static Mask write_range(Buffer *json, Random *random) {
    uint32_t first = 1 + random_below(random, PARTS), last = first + random_below(random, PARTS + 1 - first);
    buffer_printf(json, "'%u-%u'", first, last);
    return (2U << last) - (1U << first);
}

static Mask write_selection(Buffer *json, Random *random, int depth);

static Mask write_selector(Buffer *json, Random *random, int depth) {
    uint32_t keys = 1 + random_below(random, 15), a = random_below(random, 3), b = random_below(random, 4);
    Mask mask = everything;
    buffer_append_text(json, "{");
    for (int key = 0; key < 2; key++) {
        if (keys >> key & 1) {
            buffer_append_text(json, key ? "'only': " : "'index': ");
            mask &= write_range(json, random);
            buffer_append_text(json, ", ");
        }
    }
    if (keys & 4) {
        buffer_printf(json, "'name': ['n%u', 'n%u'], ", a, b);
        mask &= with_remainder(4, a) | with_remainder(4, b);
    }
    if (keys & 8) {
        buffer_printf(json, b ? "'property': {'a': %u, 'b': [0, %u]}, " : "'property': {'a': %u}, ", a, b);
        mask &= with_remainder(3, a) & (b ? with_remainder(5, 0) | with_remainder(5, b) : everything);
    }
    buffer_append_text(json, "'except': ");
    if (depth > 0 && random_below(random, 2))
        mask &= ~write_selection(json, random, depth - 1);
    else
        buffer_append_text(json, "null");
    buffer_append_text(json, "}");
    return mask;
}

static Mask write_selection(Buffer *json, Random *random, int depth) {
    Mask taken = 0, left_out = 0;
    bool takes_any = false;
    for (uint32_t i = 0, count = 1 + random_below(random, 3); i < count; i++) {
        buffer_append_text(json, i ? ", " : "[");
        uint32_t kind = random_below(random, depth > 0 ? 4 : 3);
        takes_any |= kind < 3;
        if (kind < 3) {
            taken |= kind == 0 ? write_range(json, random) : write_selector(json, random, depth);
            continue;
        }
        buffer_append_text(json, "{'except': ");
        left_out |= write_selection(json, random, depth - 1);
        buffer_append_text(json, "}");
    }
    buffer_append_text(json, "]");
    return (takes_any ? taken : everything) & ~left_out;
}

START_TEST(random_selections_select_what_they_say) {
    const Scene *scene = flat_scene();
    Random random = {7};
    for (int round = 0; round < 400; round++) {
        Buffer json = {0};
        buffer_append_text(&json, "?highlight=");
        Mask expected = write_selection(&json, &random, 2);
        Request *request = render_of(json.bytes);
        Finder finder = finder_make(scene, 0, &request->arena);
        IndexSet nodes;
        Error error = {0};
        ASSERT_OK(finder_select(&finder, &request->layers->highlight, &nodes, &error), error);
        Mask found = 0;
        for (uint32_t node = 0; node <= PARTS; node++)
            found |= (Mask)index_set_contains(nodes, node) << node;
        ck_assert_msg(found == expected, "%x, not %x, for %.900s", found, expected, json.bytes);
        request_free(request);
        buffer_free(&json);
    }
    scene_release(scene);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("selections", random_selections_select_what_they_say);
}
