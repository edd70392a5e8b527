#include "render/pipeline/runner.h"

#include <string.h>

static GLuint use_program(Programs *programs, const Step *step, LightCount lights, Error *error) {
    const PipelinePass *pass = step->pass;
    Buffer defines = {0};
    buffer_append_text(&defines, pass->defines);
    program_define(&defines, "", "RELAYED", 1);
    program_define_lights(&defines, lights);
    for (size_t i = 0; i < pass->input_count; i++)
        program_define(&defines, "HAS_", pass->inputs[i].sampler, step->inputs[i] != NO_TARGET);
    GLuint program =
        programs_use(programs, &(ProgramDesc){"passes/rects.vert", pass->shader, defines.bytes}, error);
    buffer_free(&defines);
    if (!program)
        error_set(error, ERROR_PIPELINE, "pass \"%s\": %s", pass->name, error->detail);
    return program;
}

Target *runner_target(Runner *runner, const Plan *plan, const Lens *lens, int target) {
    const PipelineTarget *declared = &plan->pipeline->targets[target];
    int shift = declared->half;
    target_fit(&runner->targets[target], declared->format, MAX(lens->width >> shift, 1),
               MAX(lens->height >> shift, 1));
    return &runner->targets[target];
}

static bool run_step(Runner *runner, const RunDesc *desc, const Step *step, Error *error) {
    const PipelinePass *pass = step->pass;
    GLuint program = use_program(&runner->gl->programs, step, desc->lights, error);
    if (!program)
        return false;
    for (size_t i = 0; i < pass->input_count; i++) {
        GLint location = glGetUniformLocation(program, pass->inputs[i].sampler);
        if (location < 0 || step->inputs[i] == NO_TARGET)
            continue;
        glUniform1i(location, (GLint)i);
        glBindTextureUnit((GLuint)i,
                          step->inputs[i] == SOURCE_SHADOW_MAPS
                              ? runner->shadow_maps
                              : runner_target(runner, desc->plan, desc->lens, step->inputs[i])->texture);
    }
    for (size_t i = 0; i < pass->parameter_count; i++)
        glUniform1f(glGetUniformLocation(program, pass->parameters[i].name), step->values[i]);
    target_bind(runner_target(runner, desc->plan, desc->lens, pass->output));
    if (desc->plan->pipeline->targets[pass->output]
            .half) /* exactly half, whatever the rounding of its size */
        glViewportIndexedf(0, 0, 0, (float)desc->lens->width / 2, (float)desc->lens->height / 2);
    if (!step->live && target_is_among(desc->plan->kept_reads, pass->output))
        glClear(GL_COLOR_BUFFER_BIT);
    screen_draw_rects(&runner->gl->screen, desc->rects);
    return true;
}

bool runner_run(Runner *runner, const RunDesc *desc, Error *error) {
    screen_set_lens(&runner->gl->screen, desc->lens);
    for (size_t i = 0; i < desc->plan->step_count; i++)
        if (desc->plan->steps[i].live == desc->live && !run_step(runner, desc, &desc->plan->steps[i], error))
            return false;
    return true;
}

/* The type of an active uniform, or GL_NONE. */
static GLint uniform_type(GLuint program, const char *name) {
    GLint type = GL_NONE;
    GLuint index = glGetProgramResourceIndex(program, GL_UNIFORM, name);
    if (index != GL_INVALID_INDEX)
        glGetProgramResourceiv(program, GL_UNIFORM, index, 1, (GLenum[]){GL_TYPE}, 1, NULL, &type);
    return type;
}

static GLint sampler_type(TargetFormat format) {
    if (format == TARGET_DEPTH)
        return GL_SAMPLER_2D_ARRAY_SHADOW;
    return format == TARGET_R32UI || format == TARGET_RG32UI ? GL_UNSIGNED_INT_SAMPLER_2D : GL_SAMPLER_2D;
}

static bool declares(const PipelinePass *pass, const char *name) {
    bool found = false;
    for (size_t i = 0; i < pass->input_count; i++)
        found = found || strcmp(pass->inputs[i].sampler, name) == 0;
    for (size_t i = 0; i < pass->parameter_count; i++)
        found = found || strcmp(pass->parameters[i].name, name) == 0;
    return found;
}

static bool check_nothing_unset(const PipelinePass *pass, GLuint program, Error *error) {
    GLint count = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLint i = 0; i < count; i++) {
        char name[128];
        glGetActiveUniformName(program, (GLuint)i, sizeof name, NULL, name);
        if (glGetUniformLocation(program, name) >= 0 && !declares(pass, name))
            return error_set(error, ERROR_PIPELINE,
                             "pass \"%s\": %s uses \"%s\", which is not among its inputs or parameters",
                             pass->name, pass->shader, name);
    }
    return true;
}

static bool check_pass(const Pipeline *pipeline, const PipelinePass *pass, Programs *programs, Error *error) {
    GLuint program = use_program(programs, &(Step){.pass = pass}, (LightCount){1, true}, error);
    if (!program)
        return false;
    for (const PassInput *input = pass->inputs; input < pass->inputs + pass->input_count; input++)
        if (uniform_type(program, input->sampler) != sampler_type(pipeline->targets[input->target].format))
            return error_set(error, ERROR_PIPELINE,
                             "pass \"%s\": %s uses no sampler \"%s\" of the type that %s needs", pass->name,
                             pass->shader, input->sampler,
                             target_format_name(pipeline->targets[input->target].format));
    for (size_t i = 0; i < pass->parameter_count; i++)
        if (uniform_type(program, pass->parameters[i].name) != GL_FLOAT)
            return error_set(error, ERROR_PIPELINE,
                             "pass \"%s\": %s uses no uniform float for the parameter \"%s\"", pass->name,
                             pass->shader, pass->parameters[i].name);
    return check_nothing_unset(pass, program, error);
}

bool pipeline_check_shaders(const Pipeline *pipeline, Programs *programs, Error *error) {
    for (size_t i = 0; i < pipeline->pass_count; i++)
        if (!check_pass(pipeline, &pipeline->passes[i], programs, error))
            return false;
    return true;
}
