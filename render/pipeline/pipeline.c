#include "render/pipeline/pipeline.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

#include "render/pipeline/plan.h"

enum {
    MAX_REACH = 256,
    MAX_SAMPLES = 4
};

static const PipelineTarget SOURCES[SOURCE_COUNT] = {
    [SOURCE_SURFACE] = {"surface", TARGET_RGBA32F, .live = false},
    [SOURCE_SHADOW_MAPS] = {"shadow_maps", TARGET_DEPTH, .live = false},
    [SOURCE_COLOR] = {"color", TARGET_RGBA8, .live = true},
};

static const char *const PRESET_NAMES[] = {
    [QUALITY_LOW] = "low", [QUALITY_MEDIUM] = "medium", [QUALITY_HIGH] = "high", [QUALITY_ULTRA] = "ultra"};

typedef struct Reader {
    Pipeline *pipeline;
    const char *path;
    char place[128]; /* such as: pass "ao" */
    Error *error;
} Reader;

#define FAIL(reader, format, ...)                                                                            \
    error_set((reader)->error, ERROR_PIPELINE, "%s: %s: " format, (reader)->path, (reader)->place,           \
              __VA_ARGS__)

static void enter(Reader *reader, const char *kind, const char *name) {
    snprintf(reader->place, sizeof reader->place, "%s \"%s\"", kind, name);
}

static const cJSON *member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

/* NULL unless it is a string. */
static const char *text_of(Reader *reader, const cJSON *value) {
    return cJSON_IsString(value) ? arena_printf(&reader->pipeline->arena, "%s", value->valuestring) : NULL;
}

static const char *key_of(Reader *reader, const cJSON *value) {
    return arena_printf(&reader->pipeline->arena, "%s", value->string);
}

/* An absent object counts as empty. `keys` lists those allowed, each between spaces; NULL allows any. */
static bool check_object(Reader *reader, const cJSON *object, const char *what, const char *keys, int most) {
    if (object && !cJSON_IsObject(object))
        return FAIL(reader, "%s must be an object", what);
    if (cJSON_GetArraySize(object) > most)
        return FAIL(reader, "%s may have at most %d members", what, most);
    for (const cJSON *value = object && keys ? object->child : NULL; value; value = value->next)
        if (!strstr(keys, arena_printf(&reader->pipeline->arena, " %s ", value->string)))
            return FAIL(reader, "unknown key \"%s\"; the keys are:%s", value->string, keys);
    return true;
}

static bool read_number(Reader *reader, const cJSON *value, double min, double max, double *number) {
    if (value && !(cJSON_IsNumber(value) && value->valuedouble >= min && value->valuedouble <= max))
        return FAIL(reader, "\"%s\" must be a number from %g to %g", value->string, min, max);
    *number = value ? value->valuedouble : *number;
    return true;
}

static int find_target(const Pipeline *pipeline, const char *name) {
    for (size_t i = 0; name && i < pipeline->target_count; i++)
        if (strcmp(pipeline->targets[i].name, name) == 0)
            return (int)i;
    return NO_TARGET;
}

static bool read_target_name(Reader *reader, const cJSON *value, const char *what, int *target) {
    const char *name = cJSON_GetStringValue(value);
    *target = find_target(reader->pipeline, name);
    return *target != NO_TARGET ||
           FAIL(reader, "unknown %s \"%s\"; declare it under \"targets\"", what, name ? name : "");
}

static bool read_target(Reader *reader, const cJSON *value) {
    Pipeline *pipeline = reader->pipeline;
    enter(reader, "target", value->string);
    if (find_target(pipeline, value->string) != NO_TARGET)
        return FAIL(reader, "%s", "that name is taken");
    const char *text = cJSON_IsString(value) ? value->valuestring : "";
    bool half = strncmp(text, "half ", strlen("half ")) == 0;
    for (TargetFormat format = 0; format < TARGET_DEPTH; format++)
        if (strcmp(text + (half ? strlen("half ") : 0), target_format_name(format)) == 0) {
            pipeline->targets[pipeline->target_count++] =
                (PipelineTarget){key_of(reader, value), format, false, half};
            return true;
        }
    return FAIL(reader, "%s",
                "its format must be rgba8, rgba16f, r32f, r32ui or rg32ui, with \"half \" before it for half "
                "the size");
}

static bool read_parameter(Reader *reader, const cJSON *value, PassParameter *parameter) {
    *parameter = (PassParameter){key_of(reader, value), 0, -1e6, 1e6};
    return check_object(reader, value, value->string, " default min max ", 3) &&
           read_number(reader, member(value, "min"), -1e9, 1e9, &parameter->min) &&
           read_number(reader, member(value, "max"), parameter->min, 1e9, &parameter->max) &&
           read_number(reader, member(value, "default"), parameter->min, parameter->max, &parameter->value);
}

static bool read_defines(Reader *reader, const cJSON *object, PipelinePass *pass) {
    Buffer defines = {0};
    program_define(&defines, "", "REACH", pass->reach);
    bool ok = check_object(reader, object, "\"defines\"", NULL, 64);
    for (const cJSON *value = object ? object->child : NULL; ok && value; value = value->next) {
        double number = 0;
        ok = read_number(reader, value, -1e9, 1e9, &number);
        program_define(&defines, "", value->string, (int)number);
    }
    pass->defines = arena_printf(&reader->pipeline->arena, "%s", defines.bytes);
    buffer_free(&defines);
    return ok;
}

static bool read_pass_links(Reader *reader, const cJSON *object, PipelinePass *pass) {
    const cJSON *inputs = member(object, "inputs");
    if (!check_object(reader, inputs, "\"inputs\"", NULL, PASS_MAX_INPUTS))
        return false;
    for (const cJSON *value = inputs ? inputs->child : NULL; value; value = value->next) {
        PassInput *input = &pass->inputs[pass->input_count++];
        input->sampler = key_of(reader, value);
        if (!read_target_name(reader, value, "input", &input->target))
            return false;
    }
    const cJSON *otherwise = member(object, "otherwise");
    return read_target_name(reader, member(object, "output"), "output", &pass->output) &&
           (!otherwise || read_target_name(reader, otherwise, "stand-in", &pass->otherwise));
}

static bool read_pass(Reader *reader, const cJSON *object, PipelinePass *pass) {
    *pass = (PipelinePass){.name = key_of(reader, object),
                           .shader = text_of(reader, member(object, "shader")),
                           .effect = text_of(reader, member(object, "effect")),
                           .otherwise = NO_TARGET};
    enter(reader, "pass", pass->name);
    double reach = 0;
    const cJSON *parameters = member(object, "parameters");
    if (!check_object(reader, object, "a pass",
                      " shader effect inputs output otherwise reach parameters defines ", 8) ||
        !read_pass_links(reader, object, pass) ||
        !read_number(reader, member(object, "reach"), 0, MAX_REACH, &reach) ||
        !check_object(reader, parameters, "\"parameters\"", NULL, PASS_MAX_PARAMETERS))
        return false;
    pass->reach = (int)reach;
    for (const cJSON *value = parameters ? parameters->child : NULL; value; value = value->next)
        if (!read_parameter(reader, value, &pass->parameters[pass->parameter_count++]))
            return false;
    return (pass->shader || FAIL(reader, "%s", "\"shader\" must name a file")) &&
           read_defines(reader, member(object, "defines"), pass);
}

/* The first target that the pass needs and `made` lacks, or NO_TARGET. */
static int awaited_target(const PipelinePass *pass, const bool *made) {
    for (size_t i = 0; i < pass->input_count; i++)
        if (!made[pass->inputs[i].target])
            return pass->inputs[i].target;
    return pass->otherwise != NO_TARGET && !made[pass->otherwise] ? pass->otherwise : NO_TARGET;
}

/* None of the passes from `first` on can run. Follows what they wait for, to a cycle or to a loose end. */
static bool report_blockage(Reader *reader, size_t first, const bool *made) {
    const Pipeline *pipeline = reader->pipeline;
    const PipelinePass *pass = &pipeline->passes[first];
    for (size_t step = 0;; step++) {
        int awaited = awaited_target(pass, made);
        const PipelinePass *maker = NULL;
        for (size_t i = first; i < pipeline->pass_count; i++)
            maker = pipeline->passes[i].output == awaited ? &pipeline->passes[i] : maker;
        enter(reader, "pass", pass->name);
        if (!maker)
            return FAIL(reader, "no pass writes its input \"%s\"", pipeline->targets[awaited].name);
        if (step == pipeline->pass_count)
            return FAIL(reader,
                        "it is in a cycle: its input \"%s\", from pass \"%s\", depends on its own output",
                        pipeline->targets[awaited].name, maker->name);
        pass = maker;
    }
}

static bool order_passes(Reader *reader) {
    Pipeline *pipeline = reader->pipeline;
    bool made[PIPELINE_MAX_TARGETS] = {0};
    memset(made, true, SOURCE_COUNT);
    for (size_t placed = 0; placed < pipeline->pass_count; placed++) {
        size_t ready = placed;
        while (ready < pipeline->pass_count && awaited_target(&pipeline->passes[ready], made) != NO_TARGET)
            ready++;
        if (ready == pipeline->pass_count)
            return report_blockage(reader, placed, made);
        PipelinePass pass = pipeline->passes[ready];
        pipeline->passes[ready] = pipeline->passes[placed];
        pipeline->passes[placed] = pass;
        PipelineTarget *output = &pipeline->targets[pass.output];
        enter(reader, "pass", pass.name);
        if (made[pass.output])
            return FAIL(reader, "its output \"%s\" is written by something else too", output->name);
        made[pass.output] = true;
        output->live = pass.output == pipeline->output ||
                       (pass.otherwise != NO_TARGET && pipeline->targets[pass.otherwise].live);
        bool half = output->half;
        for (size_t i = 0; i < pass.input_count; i++) {
            output->live = output->live || pipeline->targets[pass.inputs[i].target].live;
            half = half || pipeline->targets[pass.inputs[i].target].half;
        }
        if (output->live && half)
            return FAIL(reader, "%s", "it depends on colours, so it cannot use a target of half the size");
    }
    return true;
}

static bool read_settings(Reader *reader, const cJSON *effects, Preset *preset) {
    if (!check_object(reader, effects, "\"effects\"", NULL, PIPELINE_MAX_PASSES))
        return false;
    EffectSetting *settings = ARENA_NEW(&reader->pipeline->arena, EffectSetting,
                                        (size_t)PIPELINE_MAX_PASSES * (PASS_MAX_PARAMETERS + 1));
    preset->settings = settings;
    for (const cJSON *effect = effects ? effects->child : NULL; effect; effect = effect->next) {
        settings[preset->setting_count++] =
            (EffectSetting){key_of(reader, effect), NULL, !cJSON_IsFalse(effect)};
        if (!cJSON_IsBool(effect) && !check_object(reader, effect, effect->string, NULL, PASS_MAX_PARAMETERS))
            return false;
        for (const cJSON *value = effect->child; value; value = value->next)
            settings[preset->setting_count++] =
                (EffectSetting){key_of(reader, effect), key_of(reader, value), cJSON_GetNumberValue(value)};
    }
    return true;
}

static bool read_preset(Reader *reader, const cJSON *presets, Quality quality) {
    const cJSON *object = member(presets, PRESET_NAMES[quality]);
    Preset *preset = &reader->pipeline->presets[quality];
    enter(reader, "preset", PRESET_NAMES[quality]);
    double samples = 1;
    if (!check_object(reader, object, "a preset", " samples effects ", 2) ||
        !read_number(reader, member(object, "samples"), 1, MAX_SAMPLES, &samples) ||
        !read_settings(reader, member(object, "effects"), preset))
        return false;
    preset->samples = (int)samples;
    Plan plan;
    return plan_make(reader->pipeline, &(PlanDesc){.quality = quality}, &plan, reader->error) ||
           FAIL(reader, "%s", reader->error->detail);
}

static bool read_result(Reader *reader, const cJSON *root, const char *key, int *target) {
    enter(reader, "key", key);
    return read_target_name(reader, member(root, key), "target", target) &&
           ((reader->pipeline->targets[*target].format == TARGET_RGBA8 &&
             !reader->pipeline->targets[*target].half) ||
            FAIL(reader, "%s", "its target must be rgba8"));
}

static bool read_root(Reader *reader, const cJSON *root) {
    Pipeline *pipeline = reader->pipeline;
    const cJSON *targets = member(root, "targets");
    const cJSON *passes = member(root, "passes");
    const cJSON *presets = member(root, "presets");
    bool ok = check_object(reader, root, "the file",
                           " targets passes light output plainBackground skipLoneLight presets ", 7) &&
              check_object(reader, targets, "\"targets\"", NULL, PIPELINE_MAX_TARGETS - SOURCE_COUNT) &&
              check_object(reader, passes, "\"passes\"", NULL, PIPELINE_MAX_PASSES) &&
              check_object(reader, presets, "\"presets\"", " low medium high ultra ", 4);
    pipeline->plain_background = cJSON_IsTrue(member(root, "plainBackground"));
    pipeline->skip_lone_light = cJSON_IsTrue(member(root, "skipLoneLight"));
    for (const cJSON *value = targets ? targets->child : NULL; ok && value; value = value->next)
        ok = read_target(reader, value);
    for (const cJSON *value = passes ? passes->child : NULL; ok && value; value = value->next)
        ok = read_pass(reader, value, &pipeline->passes[pipeline->pass_count++]);
    ok = ok && read_result(reader, root, "light", &pipeline->light) &&
         read_result(reader, root, "output", &pipeline->output) && order_passes(reader);
    for (Quality quality = 0; ok && quality <= QUALITY_ULTRA; quality++)
        ok = read_preset(reader, presets, quality);
    return ok;
}

bool pipeline_read(Pipeline *pipeline, const Library *library, Error *error) {
    const LibraryFile *file = library_find(library, "pipeline.json");
    *pipeline = (Pipeline){.target_count = SOURCE_COUNT};
    memcpy(pipeline->targets, SOURCES, sizeof SOURCES);
    const char *end = NULL;
    cJSON *root = cJSON_ParseWithOpts(file->text, &end, true);
    if (!root) {
        int line = 1;
        for (const char *at = file->text; at < end; at++)
            line += *at == '\n';
        return error_set(error, ERROR_PIPELINE, "%s:%d: this is not valid JSON", file->path, line);
    }
    bool ok = read_root(&(Reader){pipeline, file->path, "at the top", error}, root);
    cJSON_Delete(root);
    return ok;
}

void pipeline_free(Pipeline *pipeline) {
    arena_free(&pipeline->arena);
}
