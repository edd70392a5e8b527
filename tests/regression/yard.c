#include "tests/regression/yard.h"

#include "scene/demo/glb_writer.h"
#include "tests/support/suite.h"

#define PART(kind_, name_, x, y, z, width, height, depth, ...)                                               \
    {                                                                                                        \
        kind_,                                                                                               \
            {.name = name_,                                                                                  \
             .center = {{x, y, z}},                                                                          \
             .size = {{width, height, depth}},                                                               \
             .color = {__VA_ARGS__}},                                                                        \
            false                                                                                            \
    }

Yard yard_make(void) {
    Yard yard = {.parts = {
                     PART(SHAPE_BOX, "Floor", 0, -0.1, 0, 16, 0.2, 10, 190, 190, 185, 255),
                     PART(SHAPE_BOX, "Wall", -4, 1.5, -1, 4, 3, 0.3, 170, 120, 90, 255),
                     PART(SHAPE_BOX, "Crate", -4.3, 0.4, -2, 0.8, 0.8, 0.8, 60, 140, 60, 255),
                     PART(SHAPE_BOX, "Motor", 0, 0.6, 0, 1.2, 1.2, 1.2, 50, 90, 180, 255),
                     PART(SHAPE_CYLINDER, "Casing", 1.5, 0.8, 0, 1.6, 1.6, 1.6, 60, 130, 90, 255),
                     PART(SHAPE_BOX, "Bolt", -1, 0.08, 3, 0.2, 0.16, 0.2, 150, 150, 150, 255),
                     PART(SHAPE_BOX, "Bolt", 0, 0.08, 3, 0.2, 0.16, 0.2, 150, 150, 150, 255),
                     PART(SHAPE_BOX, "Bolt", 1, 0.08, 3, 0.2, 0.16, 0.2, 150, 150, 150, 255),
                     PART(SHAPE_CYLINDER, NULL, -4, 0.75, 3, 0.4, 1.5, 0.4, 220, 180, 40, 255),
                     PART(SHAPE_CYLINDER, NULL, 1, 0.75, -4, 0.4, 1.5, 0.4, 220, 180, 40, 255),
                     PART(SHAPE_BOX, "Glass", 4.6, 1.25, 1.5, 3, 2.5, 0.05, 150, 200, 230, 90),
                     PART(SHAPE_SPHERE, "Valve", 5, 0.6, 0.5, 1, 1, 1, 200, 50, 40, 255),
                     PART(SHAPE_BOX, "Shed", 40, 0.5, 0, 1, 1, 1, 90, 70, 60, 255),
                     PART(SHAPE_SPHERE, "Spare", -1.5, 0.5, 1.5, 1, 1, 1, 160, 60, 170, 255),
                 }};
    yard.parts[YARD_CASING].desc.segments = 8;
    yard.parts[YARD_SPARE].absent = true;
    return yard;
}

Draft *yard_draft(const Yard *yard) {
    Draft *draft = draft_create(NULL);
    uint32_t pump = draft_add_node(draft, &(DraftNodeDesc){.name = "P-101A"});
    for (int step = 0; step < YARD_PART_COUNT; step++) {
        int index = yard->exported_again ? YARD_PART_COUNT - 1 - step : step;
        ShapeDesc desc = yard->parts[index].desc;
        desc.parent = index == YARD_MOTOR || index == YARD_CASING ? pump : DRAFT_ROOT;
        if (yard->exported_again)
            desc.center = vec3_add(desc.center, vec3(1e-5 * index, 2e-5, -1e-5));
        if (!yard->parts[index].absent)
            shape_add(draft, yard->parts[index].kind, &desc);
    }
    return draft;
}

void yard_write_glb(const Yard *yard, const char *path) {
    Draft *draft = yard_draft(yard);
    Error error = {0};
    ASSERT_OK(glb_write(draft, path, &error), error);
    draft_destroy(draft);
}
