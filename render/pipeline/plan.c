#include "render/pipeline/plan.h"

#include <stdio.h>
#include <string.h>

/* An effect of every pipeline. It has the switch after those of the passes. */
static const char FXAA[] = "fxaa";

/* Beside the pipeline's passes. */
typedef struct Switch {
    bool off;
    float values[PASS_MAX_PARAMETERS];
} Switch;

static bool belongs_to(const PipelinePass *pass, const char *effect) {
    return pass->effect && strcmp(pass->effect, effect) == 0;
}

static void list_once(Buffer *list, const char *name) {
    char entry[128];
    snprintf(entry, sizeof entry, " \"%s\"", name);
    if (!list->size || !strstr(list->bytes, entry))
        buffer_printf(list, "%s%s", list->size ? "," : "", entry);
}

/* Refuses a setting, listing the effects, or with `parameters` those of its effect. */
static bool refuse_unknown(const Pipeline *pipeline, const EffectSetting *setting, bool parameters,
                           Error *error) {
    Buffer known = {0};
    for (const PipelinePass *pass = pipeline->passes; pass < pipeline->passes + pipeline->pass_count;
         pass++) {
        if (pass->effect && !parameters)
            list_once(&known, pass->effect);
        for (size_t i = 0; parameters && belongs_to(pass, setting->effect) && i < pass->parameter_count; i++)
            list_once(&known, pass->parameters[i].name);
    }
    if (!parameters)
        list_once(&known, FXAA);
    char field[sizeof error->field];
    snprintf(field, sizeof field, "effects.%s%s%s", setting->effect, parameters ? "." : "",
             parameters ? setting->parameter : "");
    error_set_field(error, ERROR_UNKNOWN_FIELD, field, "%s is not known; the %s are:%s", field,
                    parameters ? "parameters of that effect" : "effects", known.size ? known.bytes : " none");
    buffer_free(&known);
    return false;
}

static bool set_parameter(const PassParameter *parameter, const EffectSetting *setting, float *value,
                          Error *error) {
    *value = (float)setting->value;
    if (setting->value >= parameter->min && setting->value <= parameter->max)
        return true;
    char field[sizeof error->field];
    snprintf(field, sizeof field, "effects.%s.%s", setting->effect, parameter->name);
    return error_set_field(error, ERROR_INVALID_VALUE, field, "%s must be a number from %g to %g", field,
                           parameter->min, parameter->max);
}

static bool apply(const Pipeline *pipeline, const EffectSetting *setting, Switch *switches, Error *error) {
    bool effect_known = strcmp(setting->effect, FXAA) == 0;
    if (effect_known)
        switches[PIPELINE_MAX_PASSES].off = setting->value == 0;
    bool parameter_known = !setting->parameter;
    for (size_t i = 0; i < pipeline->pass_count; i++) {
        const PipelinePass *pass = &pipeline->passes[i];
        if (!belongs_to(pass, setting->effect))
            continue;
        effect_known = true;
        switches[i].off = !setting->parameter && setting->value == 0;
        for (size_t k = 0; setting->parameter && k < pass->parameter_count; k++) {
            if (strcmp(pass->parameters[k].name, setting->parameter) != 0)
                continue;
            parameter_known = true;
            if (!set_parameter(&pass->parameters[k], setting, &switches[i].values[k], error))
                return false;
        }
    }
    return (effect_known && parameter_known) || refuse_unknown(pipeline, setting, effect_known, error);
}

static bool apply_all(const Pipeline *pipeline, const EffectSetting *settings, size_t count, Switch *switches,
                      Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!apply(pipeline, &settings[i], switches, error))
            return false;
    return true;
}

static void add_step(Plan *plan, const PipelinePass *pass, const Switch *setting, const int *stand_ins) {
    Step *step = &plan->steps[plan->step_count++];
    *step = (Step){.pass = pass, .live = plan->pipeline->targets[pass->output].live};
    memcpy(step->values, setting->values, sizeof step->values);
    for (size_t i = 0; i < pass->input_count; i++) {
        step->inputs[i] = stand_ins[pass->inputs[i].target];
        if (step->inputs[i] != NO_TARGET)
            *(step->live ? &plan->live_reads : &plan->kept_reads) |= 1U << step->inputs[i];
    }
    *(step->live ? &plan->live_reach : &plan->kept_reach) += pass->reach;
    bool follows = false;
    for (size_t i = 0; i < pass->input_count; i++)
        follows = follows || step->inputs[i] >= SOURCE_COUNT;
    plan->kept_overlap += follows && !step->live ? pass->reach : 0;
    Hash *key = step->live ? &plan->live_key : &plan->kept_key;
    HASH_ADD(key, pass->output);
    HASH_ADD(key, step->values);
}

static void choose_steps(Plan *plan, const Switch *switches) {
    const Pipeline *pipeline = plan->pipeline;
    size_t on = 0;
    int stand_ins[PIPELINE_MAX_TARGETS];
    for (int i = 0; i < PIPELINE_MAX_TARGETS; i++) {
        stand_ins[i] = i;
        on += (size_t)i < pipeline->pass_count && !switches[i].off;
    }
    for (size_t i = 0; i < pipeline->pass_count; i++) {
        const PipelinePass *pass = &pipeline->passes[i];
        if (!switches[i].off && !(on == 1 && pipeline->skip_lone_light && pass->output == pipeline->light))
            add_step(plan, pass, &switches[i], stand_ins);
        else
            stand_ins[pass->output] = pass->otherwise == NO_TARGET ? NO_TARGET : stand_ins[pass->otherwise];
    }
    plan->light = stand_ins[pipeline->light];
    plan->output = stand_ins[pipeline->output];
    HASH_ADD(&plan->kept_key, plan->live_reads); /* it decides which results are cached */
    HASH_ADD(&plan->live_key, plan->fxaa);
}

static bool writes(const Plan *plan, int target, bool live) {
    for (const Step *step = plan->steps; step < plan->steps + plan->step_count; step++)
        if (step->pass->output == target)
            return step->live == live && plan->pipeline->targets[target].format == TARGET_RGBA8;
    return false;
}

bool plan_make(const Pipeline *pipeline, const PlanDesc *desc, Plan *plan, Error *error) {
    const Preset *preset = &pipeline->presets[desc->quality];
    Switch switches[PIPELINE_MAX_PASSES + 1] = {0};
    for (size_t i = 0; i < pipeline->pass_count; i++)
        for (size_t k = 0; k < pipeline->passes[i].parameter_count; k++)
            switches[i].values[k] = (float)pipeline->passes[i].parameters[k].value;
    if (!apply_all(pipeline, preset->settings, preset->setting_count, switches, error))
        return false;
    for (size_t i = 0; desc->implied && i < pipeline->pass_count; i++)
        switches[i].off = switches[i].off && !belongs_to(&pipeline->passes[i], desc->implied);
    if (!apply_all(pipeline, desc->settings, desc->setting_count, switches, error))
        return false;

    *plan =
        (Plan){.pipeline = pipeline, .samples = preset->samples, .fxaa = !switches[PIPELINE_MAX_PASSES].off};
    choose_steps(plan, switches);
    bool light_fits = (plan->light == NO_TARGET && plan->step_count == 0) || writes(plan, plan->light, false);
    if (light_fits && (plan->output == SOURCE_COLOR || writes(plan, plan->output, true)))
        return true;
    return error_set_field(error, ERROR_INVALID_VALUE, "effects",
                           "with these effects no pass writes \"%s\", as rgba8, %s",
                           pipeline->targets[light_fits ? pipeline->output : pipeline->light].name,
                           light_fits ? "for the picture" : "from geometry alone");
}

bool plan_has_effect(const Plan *plan, const char *effect) {
    for (size_t i = 0; i < plan->step_count; i++)
        if (belongs_to(plan->steps[i].pass, effect))
            return true;
    return false;
}
