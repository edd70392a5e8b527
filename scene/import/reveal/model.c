/* Reads scene.json, and the sectors that it lists. */
#include <strings.h>

#include "scene/import/format.h"
#include "scene/import/reveal/reveal.h"
#include "scene/import/reveal/sector.h"

enum {
    VERSION = 9
};

static double metres_per_unit(Draft *draft, const char *unit) {
    static const struct {
        const char *names[3];
        double metres;
    } units[] = {{{"meters", "meter", "m"}, 1},
                 {{"centimeters", "centimeter", "cm"}, 0.01},
                 {{"millimeters", "millimeter", "mm"}, 0.001},
                 {{"micrometers", "micrometer"}, 1e-6},
                 {{"kilometers", "kilometer", "km"}, 1000},
                 {{"feet", "ft"}, 0.3048},
                 {{"inches", "inch"}, 0.0254},
                 {{"yards", "yard"}, 0.9144},
                 {{"miles", "mile"}, 1609.34},
                 {{"mils", "mil"}, 2.54e-5},
                 {{"microinches", "microinch"}, 2.54e-8}};
    if (!unit)
        return 1;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        for (size_t name = 0; name < COUNT_OF(units[i].names) && units[i].names[name]; name++)
            if (strcasecmp(unit, units[i].names[name]) == 0)
                return units[i].metres;
    draft_warn(draft, "the unit \"%.40s\" is not known, and was taken for metres", unit);
    return 1;
}

/* Leaves `file` without bytes for a sector that has no geometry. */
static bool find_sector_file(const Reader *reader, const char *from, const cJSON *sector, SourceFile *file) {
    const char *plain = json_text(sector, "sectorFileName");
    const char *textured = json_text(sector, "texturedFileName");
    const char *name = plain ? plain : textured;
    if (plain && textured) {
        if (source_read(reader->source, from, textured, file, reader->error))
            return true;
        draft_warn(reader->draft, "a sector is shown without its textures: %s", reader->error->detail);
    }
    if (!name || source_read(reader->source, from, name, file, reader->error))
        return true;
    if (json_number(sector, "downloadSize", 1) == 0 && reader->error->code == ERROR_MISSING_FILE) {
        *file = (SourceFile){0};
        return true;
    }
    return error_set(reader->error, reader->error->code, "sector %g cannot be read: %s",
                     json_number(sector, "id", 0), reader->error->detail);
}

static bool read_sector_file(RevealModel *model, SourceFile *file) {
    const Reader *reader = model->reader;
    /* As a content delivery network serves them. */
    if (format_detect(file->bytes, file->path)->kind == FORMAT_GZIP &&
        !source_gunzip(reader->source, file, reader->error))
        return false;
    if (!bytes_start_with(file->bytes, BYTES("glTF")))
        return READER_FAIL(reader, "a sector must be a GLB file, and this is not one");
    Gltf *gltf = gltf_open(reader, file);
    bool ok = gltf && sector_read(model, gltf);
    gltf_close(gltf);
    return ok;
}

static bool read_sectors(RevealModel *model, const cJSON *sectors, SourceFile *scene_file) {
    size_t count = (size_t)cJSON_GetArraySize(sectors);
    size_t done = 0;
    for (const cJSON *sector = sectors->child; sector; sector = sector->next) {
        SourceFile file = {0};
        if (!find_sector_file(model->reader, scene_file->path, sector, &file))
            return false;
        bool empty = !file.path || (file.bytes.size == 0 && json_number(sector, "downloadSize", 0) == 0);
        if (!empty && !read_sector_file(model, &file)) {
            *scene_file = file;
            return false;
        }
        if (!reader_advance(model->reader, ++done, count))
            return false;
    }
    return true;
}

static bool check_scene(const Reader *reader, const cJSON *root) {
    if (json_number(root, "version", 0) != VERSION)
        return error_set(reader->error, ERROR_UNSUPPORTED_FORMAT,
                         "it is a Reveal model of version %g, and only version %d is read; process the model "
                         "again to get that",
                         json_number(root, "version", 0), VERSION);
    const cJSON *sectors = json_member(root, "sectors");
    return (cJSON_IsArray(sectors) && sectors->child) || READER_FAIL(reader, "it lists no sectors");
}

bool reveal_read_model(const Reader *reader, SourceFile *file) {
    cJSON *root = json_parse(file->bytes, NULL, reader->error);
    bool ok = root && check_scene(reader, root);
    if (ok) {
        reader->draft->up = UP_Z;
        reader->draft->metres_per_unit = metres_per_unit(reader->draft, json_text(root, "unit"));
        RevealModel model = {.reader = reader};
        ok = read_sectors(&model, json_member(root, "sectors"), file);
        reveal_model_free(&model);
    }
    cJSON_Delete(root);
    return ok;
}

bool reveal_read_lone_sector(Gltf *gltf) {
    gltf->reader->draft->up = UP_Z;
    RevealModel model = {.reader = gltf->reader};
    bool ok = sector_read(&model, gltf);
    reveal_model_free(&model);
    return ok;
}
